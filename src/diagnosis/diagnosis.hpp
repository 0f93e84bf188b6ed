#pragma once

#include "ucsolve/solve.hpp"

namespace ucsolve {

/// Solves a case, and leaves an infeasible one unexplained.
using Solver = std::function<Result(const Case&, const Options&)>;

/// Why a case has no schedule: the quick reasons, and then what the least relaxation of the
/// system's rules still breaks. The case's first period is called `first_period`.
std::vector<Reason> diagnose(const Case& input, const Solver& solver, const Options& options,
                             double seconds_spent, int first_period);

}  // namespace ucsolve
