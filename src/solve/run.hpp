#pragma once

#include "ucsolve/solve.hpp"

namespace ucsolve {

/// Takes a valid case through the stages of its formulation, and keeps the clock meanwhile.
Result run_stages(const Case& input, const Options& options);

}  // namespace ucsolve
