#pragma once

#include "ucsolve/solve.hpp"

namespace ucsolve {

/// `solve` without the diagnosis.
Result search(const Case& input, const Options& options);

}  // namespace ucsolve
