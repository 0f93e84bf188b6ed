#pragma once

#include "scenarios/scenario_problem.hpp"

namespace ucsolve {

/// The project's own branch and cut on the extensive form. `rules` has, for each shared unit, the
/// states that anything cheaper than the record by its gap must have.
Outcome search_extensive(const TwoStage& work, const std::vector<Commitment>& rules);

}  // namespace ucsolve
