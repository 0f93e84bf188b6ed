// Fix and optimise: the best schedule is improved in one window of time after another.
#include "solver/search/fix_and_optimise.hpp"

#include <algorithm>
#include <atomic>
#include <map>

#include "solver/heuristics/plan_values.hpp"
#include "solver/heuristics/windowed_model.hpp"
#include "solver/record/model_search.hpp"
#include "solver/record/realise.hpp"
#include "solver/steps/steps.hpp"

namespace ucsolve::steps {
namespace {

using namespace tuning::fix_and_optimise;

// The choices that the prices leave closest stay open, and those that the plan makes against them.
std::vector<Commitment> closest_choices(const Problem& problem, const ReducedCosts& costs,
                                        const Plan& plan) {
  std::vector<Commitment> rules = costs.preferred;
  std::vector<std::pair<double, int>> order;
  for (int t = 0; t < problem.periods; ++t) {
    order.clear();
    for (int g = 0; g < problem.size(); ++g) {
      const bool is_disputed = plan.plants[g].on[t] != rules[g][t];
      order.emplace_back(
          is_disputed ? -1 : for_its_size(costs.estimate[g][t], problem.plants[g].design), g);
    }
    std::ranges::sort(order);
    for (int place = 0; place < problem.size(); ++place) {
      if (place < open_units || order[place].first < 0) rules[order[place].second][t] = undecided;
    }
  }
  return rules;
}

// Identical units share their mix in the order of the plan, those that are on first.
Values mixed_decisions(const ProximalMaster& mix, const Plan& plan, const Formulated& formulated,
                       const std::vector<Decision>& decisions) {
  Table on(mix.problem().size());
  std::map<std::pair<int, std::int8_t>, Series> in_band;
  for (const Block& block : mix.blocks()) {
    for (size_t b = 0; b < mix.pool().plant_of(block).bands.size(); ++b)
      in_band[{block.members.front(), state_of_band(b)}] = mixed_on(block, state_of_band(b));
    Series left = mixed_on(block);
    for (const int member : block.members) on[member].assign(left.size(), 0);
    for (size_t t = 0; t < left.size(); ++t) {
      for (const int state : {1, 0}) {
        for (const int member : block.members) {
          if ((plan.plants[member].on[t] != 0 ? 1 : 0) == state)
            left[t] -= on[member][t] = std::min(1.0, left[t]);
        }
      }
    }
  }
  Values values;
  for (const Decision& decision : decisions) {
    double& sum = values.emplace_back(0);
    for (const int member : formulated.groups[decision.group].members)
      sum += (decision.state == 1 ? on[member]
                                  : in_band.at({member, decision.state}))[decision.period];
  }
  return values;
}

// A model in which the plan's shortage and surplus have columns at their own buses.
Formulated model_around(const Problem& problem, const ReducedCosts& costs, const Plan& plan) {
  for (int source = 0; source < std::ssize(problem.sources) && problem.watchlist; ++source) {
    if (problem.sources[source].is_penalty() && plan.sources[source] != 0)
      problem.watchlist->watch_shortage(source);
  }
  return windowed_model(problem, closest_choices(problem, costs, plan), Regimes::exact);
}

// These stand for any bus or line, so a solution that used one would be no schedule.
void close_shared_columns(Formulated& formulated, const Values& values) {
  for (const int column : formulated.system->shared_columns) {
    const Expr& own = formulated.system_columns[column];
    if (own.value(values) <= 0) formulated.model.add(own <= 0);
  }
}

// True if it has gone as far as it can, and false if it should begin again from the best schedule.
bool improve(State& state) {
  Record& record = state.record;
  const Problem& problem = state.problem;
  const std::shared_ptr<const ReducedCosts> costs = state.reduced_costs.get();
  const std::shared_ptr<const Incumbent> best = record.best();
  const auto mix = state.fine_mix ? state.fine_mix.get() : state.rough_mix.get();
  Formulated formulated = model_around(problem, *costs, best->plan);
  const std::optional<Values> values = solution_of(formulated, best->plan, state.stop);
  if (!values) return true;
  close_shared_columns(formulated, *values);

  FixAndOptimiseSettings settings{
      problem.periods, settings_for(record, formulated, problem, nullptr, state.threads)};
  guide_by_prices(settings.search, record, formulated, *costs);
  settings.relaxed = mixed_decisions(*mix, best->plan, formulated, settings.search.decisions);
  settings.bound = [&] { return record.bound(); };
  if (problem.watchlist)
    settings.late_rows = [&](const Values& solution, int first, int end) {
      return late_limits(formulated, solution, {first, end});
    };

  std::atomic<double> own_cost = best->verdict.cost;
  std::atomic<bool> has_strayed = false;
  const auto is_outdated = [&] {
    return has_strayed || record.cost() < own_cost - overtaking_share * (own_cost - record.bound());
  };
  settings.search.stop = [&] { return record.over() || is_outdated(); };
  settings.search.on_solution = [&](const Values& solution, double objective) {
    if (objective >= record.cost()) return;
    own_cost = objective;
    const Plan plan = plan_in_turn(problem, formulated, solution);
    if (record.offer(plan) &&
        record.cost() <= objective + overtaking_share * (record.cost() - record.bound()))
      return;
    has_strayed = true;
    if (std::optional<Plan> exact = redispatch(problem, plan, state.stop))
      record.offer(std::move(*exact));
  };
  ucsolve::fix_and_optimise(formulated.model, *values, settings);
  return !is_outdated() || record.cost() >= best->verdict.cost;
}

// A small model that is nearly closed is mostly settled sooner by the tree's own neighbourhoods.
bool is_wanted(const State& state) {
  return state.is_large() || state.avoids_master() ||
         (!state.is_tiny() && state.is_far_from_closed()) ||
         state.record.ledger().work() > state.tuning.work_before_fixing;
}

}  // namespace

Step fix_and_optimise(State& state) {
  const auto spent_at = std::make_shared<std::atomic<double>>(no_limit);
  const auto ready = [&state, spent_at] {
    const double cost = state.record.cost();
    return state.reduced_costs && state.rough_mix && state.record.best() && is_wanted(state) &&
           cost + share_to_repeat * (cost - state.record.bound()) < *spent_at;
  };
  const auto run = [&state, spent_at] {
    if (improve(state)) *spent_at = state.record.cost();
  };
  // It gives no bound, so it shares the work with the tree from the start.
  return {.name = "fix-and-optimise", .ready = ready, .run = run, .repeats = true, .patience = 0};
}

}  // namespace ucsolve::steps
