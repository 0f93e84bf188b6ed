#pragma once

#include "ucsolve/solve.hpp"

namespace ucsolve {

/// `solve`, for a case whose first period is called `first_period` in the diagnosis. That has the
/// quick reasons, and then what the least relaxation of the system's rules still breaks.
Result solve_and_diagnose(const Case& input, const Options& options, int first_period);

}  // namespace ucsolve
