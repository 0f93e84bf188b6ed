// Presolve: identical stores as one store of their summed size.
#pragma once

#include "solver/problem/problem.hpp"

namespace ucsolve {

/// Pools the stores that have no regimes to choose from, such as the units of one dam. Their
/// schedules form a convex set, so the mean of any optimum is one too, and nothing is lost.
Problem with_pooled_stores(Problem problem);

}  // namespace ucsolve
