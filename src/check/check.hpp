#pragma once

#include "ucsolve/check.hpp"

namespace ucsolve {

/// `check` for a case that has already been validated.
Verdict check_valid_case(const Case& input, const Schedule& schedule);

}  // namespace ucsolve
