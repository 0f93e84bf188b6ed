#include "solve/core.hpp"

#include <algorithm>

#include "pricing/block.hpp"
#include "pricing/pricer.hpp"

namespace ucsolve {
namespace {

constexpr double price_change = 0.01;

double regret_at_rank(const Regrets& regrets, int rank) {
  Series all;
  for (const Series& plant : regrets.of_flip) all.insert(all.end(), plant.begin(), plant.end());
  if (rank >= std::ssize(all)) return no_limit;
  std::nth_element(all.begin(), all.begin() + rank, all.end());
  return all[rank];
}

Prices scaled(Prices prices, double factor) {
  for (double& price : prices.of(Product::energy)) price *= factor;
  return prices;
}

void leave_outside(Core& core, const Plant& plant, const Trajectory& trajectory) {
  const Column column = make_column(plant, trajectory);
  Problem& problem = core.problem;
  for (int t = 0; t < problem.periods; ++t) {
    problem.load[t] -= trajectory.power[t];
    problem.reserve[t] = std::max(0.0, problem.reserve[t] - column.reserve[t]);
    problem.capacity[t] =
        std::max(0.0, problem.capacity[t] - trajectory.on[t] * plant.design.max_mw);
    core.outside_cost += column.cost[t];
  }
}

}  // namespace

Core cut_core(const Problem& problem, const Regrets& regrets, const Plan& plan, int decisions) {
  std::vector<Commitment> rules = fix_by_regret(regrets, regret_at_rank(regrets, decisions), &plan);
  const Prices lower = scaled(regrets.prices, 1 - price_change);
  const Prices higher = scaled(regrets.prices, 1 + price_change);
  Pricer pricer;
  const auto stays_put = [&](int g, const Prices& prices) {
    return pricer.solve(problem.plants[g], prices, rules[g]) < no_limit &&
           std::equal(plan[g].power.begin(), plan[g].power.end(), pricer.best().power.begin(),
                      [](double a, double b) { return std::abs(a - b) < 1e-6; });
  };
  Core core{.problem = problem};
  core.problem.plants.clear();
  for (int g = 0; g < problem.size(); ++g) {
    if (rules[g] == plan[g].on && stays_put(g, lower) && stays_put(g, higher)) {
      leave_outside(core, problem.plants[g], plan[g]);
      continue;
    }
    core.problem.plants.push_back(problem.plants[g]);
    core.plants.push_back(g);
    core.rules.push_back(std::move(rules[g]));
    core.plan.push_back(plan[g]);
  }
  return core;
}

}  // namespace ucsolve
