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
      if (forced[t] == 1) least[t] += plant.design.min_mw;
      if (forced[t] != 0) most[t] += plant.design.max_mw;
    }
  }
  for (int t = 0; t < problem.periods; ++t) {
    const double needed =
        std::max(least[t], problem.load[t] - problem.renewable_max[t]) + problem.reserve[t];
    if (most[t] < std::max(needed, problem.capacity[t]) - tolerance_mw) return true;
    if (least[t] + problem.renewable_min[t] > problem.load[t] + tolerance_mw) return true;
  }
  return false;
}

}  // namespace ucsolve
