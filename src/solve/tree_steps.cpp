// The steps that search a model of the case by branch and cut.
#include <utility>

#include "heuristics/core_search.hpp"
#include "search/model_search.hpp"
#include "solve/work.hpp"

namespace ucsolve {
namespace {

std::ptrdiff_t count_open(const ReducedCosts& reduced_costs, double room) {
  std::ptrdiff_t open = 0;
  for (const Series& plant : reduced_costs.of_flip)
    open += std::ranges::count_if(plant, [&](double cost) { return cost <= room; });
  return open;
}

// The cost up to which a model must hold every schedule. Below the cutoff, it is a guess at where
// the cutoff will end, which gives a far smaller model than an early schedule does. Each time that
// the bound reaches the guess, the next one leaves four times the room.
double model_ceiling(const Work& work, double cutoff) {
  const ReducedCosts& reduced_costs = work.reduced_costs.value();
  if (!work.is_large() || cutoff == no_limit) return cutoff;
  const double room = std::max(std::max(work.record.gap(), 1e-4) * std::abs(cutoff),
                               4 * (work.record.bound() - reduced_costs.bound));
  const bool is_smaller = 5 * count_open(reduced_costs, room) <
                          4 * count_open(reduced_costs, cutoff - reduced_costs.bound);
  return is_smaller ? reduced_costs.bound + room : cutoff;
}

// Reduced-cost fixing takes only choices that would cost more than the ceiling, so a bound up to
// that holds for the whole problem. Returns nothing if the gap has been kept open by the ceiling,
// or by line limits that the model lacks.
std::optional<Outcome> search_groups(Work& work, const std::vector<Members>& groups, Modes modes,
                                     double most_work) {
  Record& record = work.record;
  const Problem& problem = work.problem;
  const ReducedCosts& reduced_costs = work.reduced_costs.value();
  const std::shared_ptr<const Incumbent> best = record.best();
  const Plan* plan = best ? &best->plan : nullptr;
  const double to_beat = best ? cutoff_below(best->verdict.cost, record.gap()) : no_limit;
  const double ceiling = model_ceiling(work, to_beat);
  Formulated formulated =
      three_binary(problem, groups,
                   fix_by_reduced_cost(reduced_costs.preferred, reduced_costs.of_flip,
                                       ceiling - reduced_costs.bound, plan),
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
  guide_by_prices(settings, record, formulated, reduced_costs);
  settings.stop = [&] { return outdated || record.over(); };
  settings.has_spare_cores = [&] { return !work.is_busy_beside(); };
  if (work.is_large() && best) {
    // Its neighbourhoods are far smaller than the whole, and so gain more for their work.
    settings.failures_before_proof = 0;
    settings.neighbourhood_share = 2;
  }
  settings.most_work = most_work;
  settings.ceiling = ceiling;
  settings.start =
      start_at_prices(formulated, reduced_costs.prices, work.threads, record.stop_signal());
  settings.on_bound = [&](double bound) {
    work.has_root = true;
    record.claim(bound);
  };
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
  if (!record.over() && ceiling < to_beat && record.bound() >= ceiling) return {};
  if (record.over() || (outcome != Outcome::solved && !outdated)) return outcome;
  if (!formulated.system->is_current()) {
    // The bound stands, so a good schedule under the new limits may be all that is missing.
    if (cheapest.plan) improve_by_cores(work, *cheapest.plan, work.threads, record.stop_signal());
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

void improve_by_cores(Work& work, const Plan& around, int threads, const StopSignal& stop) {
  const Route& route = work.route;
  search_cores(work.record, work.reduced_costs.value(), around, route.first_core_decisions,
               static_cast<int>((work.decisions - 1) / std::max(1, route.least_core_ratio)),
               threads, stop);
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
