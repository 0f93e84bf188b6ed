// The classic priority list: in each period, the units that are cheapest at full output run. It
// needs no prices, so it gives a first schedule where those are slow to come.
#include <numeric>

#include "solver/decomposition/store_pricer.hpp"
#include "solver/heuristics/commit_enough.hpp"
#include "solver/heuristics/repair.hpp"
#include "solver/record/realise.hpp"
#include "solver/steps/steps.hpp"

namespace ucsolve::steps {
namespace {

// On where the list needs a unit, and undecided elsewhere.
std::vector<Commitment> listed(const Problem& problem,
                               const std::vector<StorageSchedule>& storage) {
  std::vector<Commitment> rules(problem.size(), Commitment(problem.periods));
  for (int g = 0; g < problem.size(); ++g) find_forced_states(problem.plants[g], {}, rules[g]);
  const Series other = other_supply(problem).most;
  std::vector<int> order(problem.size());
  std::iota(order.begin(), order.end(), 0);
  for (int t = 0; t < problem.periods; ++t) {
    double needed = problem.total_load(t) + problem.spinning_mw(t) - other[t];
    for (size_t s = 0; s < storage.size(); ++s)
      needed += problem.stores[s].data.by_period[t].max_discharge_mw - storage[s].discharge[t] +
                storage[s].charge[t];
    needed = std::max(needed, problem.capacity[t]);
    std::ranges::stable_sort(order, {}, [&](int g) {
      const Bid& bid = problem.plants[g].design.at(t);
      return std::pair(rules[g][t] != 1, bid.corner_cost.back() / std::max(bid.max_mw, 1e-9));
    });
    for (auto g = order.begin(); g != order.end() && needed > 0; ++g) {
      if (rules[*g][t] == 0) continue;
      rules[*g][t] = 1;
      needed -= problem.plants[*g].design.at(t).max_mw;
    }
  }
  return rules;
}

// Each unit's best trajectory at the prices, under its rule if it can keep that.
std::vector<Trajectory> responses(const PriceList& list, const std::vector<Commitment>& rules) {
  const Problem& problem = list.system->problem();
  std::vector<Trajectory> trajectories;
  Pricer pricer;
  Prices prices(problem.periods);
  for (int g = 0; g < problem.size(); ++g) {
    const Plant& plant = problem.plants[g];
    list.fill(plant.design, prices);
    if (pricer.solve(plant, prices, rules[g]) == no_limit &&
        pricer.solve(plant, prices) == no_limit)
      return {};
    trajectories.push_back(pricer.best());
  }
  return trajectories;
}

void offer_list(State& state, const StopSignal& stop) {
  const Problem& problem = state.problem;
  const PriceList list = merit_order_prices(problem);
  const System& system = *list.system;
  Values values = system.vectors.column_lower;
  for (int column = 0; column < std::ssize(values); ++column)
    values[column] = std::clamp(0.0, values[column], system.vectors.column_upper[column]);
  Plan plan;
  Prices prices(problem.periods);
  for (int s = 0; s < std::ssize(problem.stores); ++s) {
    list.fill_for_store(s, prices);
    PricedStore best = price_store(problem.stores[s], prices);
    if (best.value == no_limit) return;
    plan.storage.push_back(std::move(best.schedule));
  }
  const auto offer = [&](std::vector<Trajectory> plants) {
    plan.plants = std::move(plants);
    if (std::ssize(plan.plants) < problem.size() || stop()) return;
    if (auto repaired = repair(plan, list, values, no_limit, stop))
      offer_repaired(state.record, std::move(*repaired));
  };

  plan.plants = responses(list, listed(problem, plan.storage));
  if (std::ssize(plan.plants) < problem.size()) return;
  std::vector<Commitment> on = commitments_of(plan);
  commit_enough(list, plan.storage, values, on, stop);
  offer(responses(list, on));
  // Where shortage has a price but surplus has none, the least output always serves.
  PriceList dumping = list;
  for (double& price : dumping.duals) price = price == 0 ? 0 : -1e4 * std::abs(price);
  if (!stop()) offer(responses(dumping, std::vector<Commitment>(problem.size())));
}

}  // namespace

// While the rounding may still succeed, the list is tried only if it is quick.
Step priority_list(State& state) {
  const auto attempts = std::make_shared<std::atomic<int>>(0);
  const auto ready = [&state, attempts] {
    return !state.record.best() && *attempts < 2 &&
           (state.has_rounded ||
            (*attempts == 0 && state.record.ledger().work() > state.tuning.work_before_list));
  };
  const auto run = [&state, attempts] {
    const Account& own = state.record.ledger().account("priority-list");
    const StopSignal is_slow = [&] {
      return !state.has_rounded && own.work > state.tuning.most_early_list_work;
    };
    offer_list(state, [&] { return state.stop() || state.record.best() || is_slow(); });
    *attempts = is_slow() ? 1 : 2;
  };
  return {.name = "priority-list",
          .ready = ready,
          .run = run,
          .repeats = true,
          .finds_schedules = true};
}

}  // namespace ucsolve::steps
