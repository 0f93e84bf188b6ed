#include "solve/strategy.hpp"

#include <utility>

#include "solve/core.hpp"
#include "solve/dive.hpp"
#include "solve/exact.hpp"
#include "solve/realise.hpp"
#include "tree/search.hpp"

namespace ucsolve {
namespace {

constexpr int first_core_decisions = 500;
// A core is worth searching while the whole problem has this many times its decisions.
constexpr int least_core_ratio = 8;
constexpr int core_patience = 6;

// `plan` may be null.
std::vector<Decision> decisions_of(const Formulated& formulated, const Plan* plan) {
  std::vector<Decision> decisions;
  for (int g = 0; g < std::ssize(formulated.groups); ++g) {
    const GroupColumns& group = formulated.groups[g];
    for (int t = 0; t < group.states.periods(); ++t) {
      if (group.states.on[t].is_constant()) continue;
      Decision& decision =
          decisions.emplace_back(Decision{group.states.on[t].terms.front().column, g, t, {}});
      if (!plan) continue;
      double on = 0;
      for (const int member : group.members) on += (*plan)[member].on[t];
      decision.best = on;
    }
  }
  return decisions;
}

SearchSettings settings_for(Record& record, const Formulated& formulated, const Problem& problem,
                            const Plan* plan, int threads) {
  SearchSettings settings{.threads = threads,
                          .relative_gap = record.gap(),
                          .decisions = decisions_of(formulated, plan),
                          .stop = record.stop_signal()};
  settings.best_cost = [&record] { return record.cost(); };
  settings.separate = [&formulated, &problem, threads](const Values& values) {
    return violated_cuts(formulated, problem, CutSet::paper_and_starts, values, threads);
  };
  return settings;
}

// Looks for better schedules only: a core's bound says nothing about the whole problem.
void search_core(Record& record, const Regrets& regrets, int decisions, int threads) {
  const std::shared_ptr<const Incumbent> best = record.best();
  const Core core = cut_core(record.problem(), regrets, best->plan, decisions);
  Formulated formulated =
      three_binary(core.problem, group_plants(core.problem, Alike::design), core.rules);
  add_class_counts(formulated, core.problem);
  formulated.model.minimise(core.outside_cost);
  SearchSettings settings = settings_for(record, formulated, core.problem, &core.plan, threads);
  settings.relative_gap = record.gap() / 20;
  settings.patience = core_patience;
  settings.on_solution = [&](const Values& values, double /*objective*/) {
    std::optional<Plan> part =
        realise(core.problem, formulated, values, Latitude::same_counts, settings.stop);
    if (!part) return;
    Plan plan = best->plan;
    for (size_t g = 0; g < core.plants.size(); ++g) plan[core.plants[g]] = std::move((*part)[g]);
    offer_plan(record, plan);
  };
  branch_and_cut(formulated.model, settings);
}

// The regrets fix only choices that would cost more than the best schedule, so the bound holds for
// the whole problem.
Outcome search_all(Record& record, const Regrets& regrets, const std::vector<Members>& groups,
                   int threads) {
  const Problem& problem = record.problem();
  const std::shared_ptr<const Incumbent> best = record.best();
  const Plan* plan = best ? &best->plan : nullptr;
  Formulated formulated = three_binary(
      problem, groups, fix_by_regret(regrets, best ? best->cost - regrets.bound : no_limit, plan));
  add_class_counts(formulated, problem);
  const auto offer = [&](const Values& values, Latitude latitude) {
    if (const auto real = realise(problem, formulated, values, latitude, record.stop_signal()))
      offer_plan(record, *real);
  };
  std::mutex mutex;
  std::pair<double, Values> cheapest{no_limit, {}};
  SearchSettings settings = settings_for(record, formulated, problem, plan, threads);
  settings.on_bound = [&](double bound) { record.claim(bound); };
  settings.on_solution = [&](const Values& values, double objective) {
    offer(values, Latitude::same_counts);
    const std::scoped_lock lock(mutex);
    if (objective < cheapest.first) cheapest = {objective, values};
  };
  const Outcome outcome = branch_and_cut(formulated.model, settings);
  if (outcome == Outcome::solved) record.settle();
  // The best grouped solution lost more than the gap in its split. Other counts may split better.
  if (!record.over() && cheapest.first < no_limit) offer(cheapest.second, Latitude::same_periods);
  return outcome;
}

// Each finer grouping is a tighter relaxation, and the last is exact.
void search_by_groups(Record& record, const Regrets& regrets, int threads) {
  size_t searched = 0;
  for (const Alike alike : {Alike::design, Alike::design_and_history, Alike::never}) {
    const std::vector<Members> groups = group_plants(record.problem(), alike);
    if (record.over() || groups.size() == std::exchange(searched, groups.size())) continue;
    if (search_all(record, regrets, groups, threads) == Outcome::infeasible) return;
  }
}

}  // namespace

void solve_automatically(Record& record, int threads) {
  const Problem& problem = record.problem();
  Master master(problem, threads);
  const Convergence hull =
      master.converge({.relative_tolerance = std::max(1e-7, record.gap() / 30),
                       .cutoff = cost_ceiling(problem),
                       .most_rounds = 500,
                       .stop = record.stop_signal(),
                       .on_bound = [&](double bound) { record.prove(bound); }});
  if (hull == Convergence::cut_off) return record.prove_infeasible();
  if (hull == Convergence::reached) dive(master, record);
  if (record.over()) return;

  const Regrets regrets = find_regrets(problem, master.prices(), threads, record.stop_signal());
  const auto decisions = std::ssize(group_plants(problem, Alike::design)) * problem.periods;
  for (int size = first_core_decisions; size * least_core_ratio < decisions; size *= 2) {
    if (record.best() && !record.over()) search_core(record, regrets, size, threads);
  }
  search_by_groups(record, regrets, threads);
  // Only "infeasible", which needs a second opinion, and numerical trouble come this far.
  if (!record.over()) solve_exactly(record, Formulation::tight, threads);
}

}  // namespace ucsolve
