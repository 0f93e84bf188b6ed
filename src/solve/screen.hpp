#pragma once

#include "case/problem.hpp"

namespace ucsolve {

/// True if sums alone show that there is no schedule: a plant has no trajectory, or in some period
/// the plants that can be on give too little, or those that must be on give too much.
bool plainly_infeasible(const Problem& problem);

}  // namespace ucsolve
