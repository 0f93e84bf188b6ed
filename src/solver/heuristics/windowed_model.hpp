// A model of the whole horizon that is searched a window of time at a time.
#pragma once

#include "solver/decomposition/prices.hpp"
#include "solver/model/formulation.hpp"
#include "solver/record/record.hpp"
#include "solver/search/windowed_solution.hpp"

namespace ucsolve {

/// Its solutions need no splitting among the units of a group.
Formulated windowed_model(const Problem& problem, const std::vector<Commitment>& rules,
                          Regimes regimes);
/// In a group, the units that have been longest in a state are the first to leave it.
Plan plan_in_turn(const Problem& problem, const Formulated& formulated, const Values& values);

/// Its searches offer the record their solutions, and stop once one breaks a line limit that the
/// model lacks. It points into its arguments.
WindowSettings window_settings(Record& record, const Formulated& formulated,
                               const PriceList& prices, int threads);

}  // namespace ucsolve
