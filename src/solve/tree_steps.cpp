// The steps that search a model of the case by branch and cut.
#include <utility>

#include "heuristics/core_search.hpp"
#include "search/model_search.hpp"
#include "solve/work.hpp"
#include "tree/priced_start.hpp"

namespace ucsolve {
namespace {

// Reduced-cost fixing takes only choices that would cost more than the search must rule out, so the
// bound holds for the whole problem. Returns nothing if line limits that the model lacks have kept
// the gap open.
std::optional<Outcome> search_groups(Work& work, const std::vector<Members>& groups, Modes modes,
                                     double most_work) {
  Record& record = work.record;
  const Problem& problem = work.problem;
  const ReducedCosts& reduced_costs = work.reduced_costs.value();
  const std::shared_ptr<const Incumbent> best = record.best();
  const Plan* plan = best ? &best->plan : nullptr;
  const double to_beat = best ? cutoff_below(best->verdict.cost, record.gap()) : no_limit;
  Formulated formulated =
      three_binary(problem, groups,
                   fix_by_reduced_cost(reduced_costs.preferred, reduced_costs.of_flip,
                                       to_beat - reduced_costs.bound, plan),
                   Strength::for_search, modes);
  add_class_counts(formulated, problem);
  std::mutex mutex;
  struct {
    double objective = no_limit;
    Values values;
    std::optional<Plan> plan;
  } cheapest;
  std::atomic<bool> outdated = false;
  SearchSettings settings = settings_for(record, formulated, problem, plan, work.threads);
  settings.stop = [&] { return outdated || record.over(); };
  settings.helps_root = !work.is_large();
  if (work.is_large() && best) settings.failures_before_proof = 0;
  settings.most_work = most_work;
  settings.start =
      priced_start(formulated.model, formulated.first_system_row,
                   model_duals(formulated, restated(reduced_costs.prices, formulated.system).duals),
                   work.threads, record.stop_signal());
  settings.on_bound = [&](double bound) { record.claim(bound); };
  settings.on_solution = [&](const Values& values, double objective) {
    const bool lacks_limits = refine(formulated, values);
    std::optional<Plan> real = offer_solution(record, reduced_costs.prices, problem, formulated,
                                              values, objective, std::identity());
    if (lacks_limits && is_too_good(record, objective, record.gap())) outdated = true;
    const std::scoped_lock lock(mutex);
    if (objective < cheapest.objective) cheapest = {objective, values, std::move(real)};
  };
  const Outcome outcome = branch_and_cut(formulated.model, settings);
  if (outcome == Outcome::solved) record.settle();
  if (record.over() || (outcome != Outcome::solved && !outdated)) return outcome;
  if (!formulated.system->is_current()) {
    // The bound stands, so a good schedule under the new limits may be all that is missing.
    if (cheapest.plan) improve_by_cores(work, *cheapest.plan, work.threads);
    return {};
  }
  // The best grouped solution lost more than the gap in its split. Other counts may split better.
  if (cheapest.objective == no_limit || std::ssize(groups) == problem.size()) return outcome;
  if (const std::optional<Plan> real = realise(problem, formulated, cheapest.values,
                                               Latitude::same_periods, record.stop_signal()))
    offer_plan(record, *real);
  return outcome;
}

}  // namespace

void improve_by_cores(Work& work, const Plan& around, int threads) {
  const Route& route = work.route;
  search_cores(work.record, work.reduced_costs.value(), around, route.first_core_decisions,
               static_cast<int>((work.decisions - 1) / std::max(1, route.least_core_ratio)),
               threads);
}

// Each model is a tighter relaxation than the one before, and the last is exact.
void search_by_groups(Work& work, double most_work) {
  std::vector<std::pair<std::vector<Members>, Modes>> models;
  for (const Alike alike : work.route.groupings) {
    std::vector<Members> groups = group_plants(work.problem, alike);
    if (models.empty() && !work.problem.stores.empty()) models.emplace_back(groups, Modes::relaxed);
    if (models.empty() || models.back().second == Modes::relaxed ||
        models.back().first.size() != groups.size())
      models.emplace_back(std::move(groups), Modes::exact);
  }
  for (const auto& [groups, modes] : models) {
    std::optional<Outcome> outcome;
    while (!outcome && !work.record.over()) outcome = search_groups(work, groups, modes, most_work);
    work.tree_found_none = outcome == Outcome::infeasible;
    if (outcome != Outcome::solved && (work.tree_found_none || most_work < no_limit)) return;
  }
}

}  // namespace ucsolve
