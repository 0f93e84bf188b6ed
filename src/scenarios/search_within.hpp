#pragma once

#include "tree/branch_and_cut.hpp"
#include "tree/shrink.hpp"

namespace ucsolve {

/// `branch_and_cut` on what is left of a subproblem within these bounds. They, the settings and
/// their callbacks are in the original columns; the start is the subproblem's own.
Outcome search_within(const Subproblem& problem, const Bounds& bounds, SearchSettings settings);

}  // namespace ucsolve
