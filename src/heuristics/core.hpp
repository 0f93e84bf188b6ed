// The plants near the margin, as a problem of their own.
#pragma once

#include "decomposition/reduced_costs.hpp"

namespace ucsolve {

/// The other plants keep their trajectories, and what they give is taken off the system's needs.
struct Core {
  Problem problem;
  std::vector<int> plants;  ///< Their places in the whole problem.
  std::vector<Commitment> rules;
  Plan plan;  ///< Their part of the plan that the core was cut from.
  double outside_cost = 0;
};

/// Leaves free about `decisions` of the on/off choices with the least reduced cost, and those in
/// which the plan goes against the prices; and the output of every plant that a small change of
/// price moves. `own_prices`, if given, are those of the plan's dispatch: the plants that would
/// gain most by another commitment at these are free to take it.
Core cut_core(const Problem& problem, const ReducedCosts& reduced_costs, const Plan& plan,
              int decisions, const std::optional<PriceList>& own_prices);

}  // namespace ucsolve
