#pragma once

#include "ucsolve/solve.hpp"

namespace ucsolve {

/// `solve`, but an infeasible case gets no diagnosis.
Result solve_undiagnosed(const Case& input, const Options& options);

/// `solve`, for a case whose first period is called `first_period` in the diagnosis.
Result solve_and_diagnose(const Case& input, const Options& options, int first_period);

}  // namespace ucsolve
