#include "solve/screen.hpp"

#include "pricing/pricer.hpp"

namespace ucsolve {

bool plainly_infeasible(const Problem& problem) {
  constexpr double tolerance_mw = 1e-5;
  const Prices no_prices(problem.periods);
  Pricer pricer;
  Commitment forced(problem.periods);
  Series least(problem.periods, 0);
  Series most(problem.periods, 0);
  for (const Plant& plant : problem.plants) {
    if (pricer.solve(plant, no_prices) == no_limit) return true;
    find_forced_states(plant, {}, forced);
    for (int t = 0; t < problem.periods; ++t) {
      if (forced[t] == 1) least[t] += plant.design.at(t).min_mw;
      if (forced[t] != 0) most[t] += plant.design.at(t).max_mw;
    }
  }
  const OtherSupply other = other_supply(problem);
  for (int t = 0; t < problem.periods; ++t) {
    double needed =
        std::max(least[t], problem.total_load(t) - other.most[t] - other.most_shortage[t]);
    for (const Requirement& reserve : problem.reserves)
      needed += reserve.shortfall_cost == no_limit ? reserve.mw[t] : 0;
    if (most[t] < std::max(needed, problem.capacity[t]) - tolerance_mw) return true;
    if (least[t] + other.least[t] > problem.total_load(t) + tolerance_mw) return true;
  }
  return false;
}

}  // namespace ucsolve
