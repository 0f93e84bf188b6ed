#include "decomposition/regret.hpp"

#include <algorithm>
#include <numeric>

#include "problem/groups.hpp"
#include "threads/parallel.hpp"
#include "decomposition/pricer.hpp"

namespace ucsolve {

Regrets find_regrets(const PriceList& prices, int threads, const StopSignal& stop) {
  const Problem& problem = prices.system->problem();
  Regrets regrets{prices, 0, std::vector<Commitment>(problem.size()),
                  std::vector<double>(problem.size()), std::vector<Series>(problem.size())};
  const std::vector<Members> groups = group_plants(problem, Alike::design_and_history);
  std::vector<Pricer> pricers(threads);
  for_each_parallel(static_cast<int>(groups.size()), threads, [&](int group, int thread) {
    Pricer& pricer = pricers[thread];
    const Plant& plant = problem.plants[groups[group].front()];
    Prices own(problem.periods);
    prices.fill(plant.design, own);
    const double value = pricer.solve(plant, own);
    const Commitment preferred = pricer.best().on;
    Series of_flip(problem.periods, 0);
    Commitment rule(problem.periods, undecided);
    for (int t = 0; t < problem.periods && !(stop && stop()); ++t) {
      rule[t] = preferred[t] ? 0 : 1;
      of_flip[t] = std::max(0.0, pricer.solve(plant, own, rule) - value);
      rule[t] = undecided;
    }
    for (const int member : groups[group]) {
      regrets.preferred[member] = preferred;
      regrets.value[member] = value;
      regrets.of_flip[member] = of_flip;
    }
  });
  regrets.bound =
      std::accumulate(regrets.value.begin(), regrets.value.end(), prices.system_value());
  return regrets;
}

std::vector<Commitment> fix_by_regret(const Regrets& regrets, double threshold, const Plan* keep) {
  std::vector<Commitment> rules = regrets.preferred;
  for (size_t g = 0; g < rules.size(); ++g) {
    for (size_t t = 0; t < rules[g].size(); ++t) {
      if (regrets.of_flip[g][t] <= threshold || (keep && keep->plants[g].on[t] != rules[g][t]))
        rules[g][t] = undecided;
    }
  }
  return rules;
}

}  // namespace ucsolve
