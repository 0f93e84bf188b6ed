#pragma once

#include "ucsolve/solve.hpp"

namespace ucsolve {

/// Solves a valid case that has exact quadratic costs, by outer approximation. `solve_linear` is
/// given only cases whose costs are piecewise linear.
Result solve_quadratic(const Case& input, const Options& options,
                       const std::function<Result(const Case&, const Options&)>& solve_linear);

}  // namespace ucsolve
