// Restricting a relaxation to the continuous columns near the margin, for heuristics.
#pragma once

#include "solver/tree/root.hpp"

namespace ucsolve {

/// The root's bounds, with the continuous columns fixed that a solution below `cutoff` is unlikely
/// to move: in their period's merit order, it would first have spent more than that allows on the
/// columns before them. This may lose the optimum. Nothing, if it would fix few columns.
std::optional<Bounds> near_the_margin(const Root& root, double cutoff);

}  // namespace ucsolve
