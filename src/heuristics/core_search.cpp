#include "heuristics/core_search.hpp"

#include <utility>

#include "heuristics/core.hpp"
#include "search/model_search.hpp"

namespace ucsolve {
namespace {

constexpr int core_patience = 6;

// Behind a congested line, a plan's own prices can be far from those of the bound.
std::optional<PriceList> congestion_prices(Record& record, const Plan& plan) {
  const Problem& problem = record.problem();
  if (!problem.watchlist) return {};
  const Relaxed relaxed = solve_with_limits(
      [&] { return dispatch_model(problem, commitments_of(plan), Modes::relaxed); },
      record.stop_signal());
  if (relaxed.outcome != Outcome::solved) return {};
  // Dear as it may be, this can be the first schedule.
  record.offer(read_plan(problem, relaxed.formulated, relaxed.lp->values()));
  return prices_of(relaxed);
}

// False if it was cut short by line limits that its model lacked.
bool search_core(Record& record, const ReducedCosts& reduced_costs, const Plan& around, int size,
                 int threads, const StopSignal& stop) {
  const bool is_schedule = record.best() != nullptr;
  const Core core = cut_core(
      record.problem(), reduced_costs, around, size,
      record.cost() > far_behind(record) ? congestion_prices(record, around) : std::nullopt);
  Formulated formulated = three_binary(core.problem, group_plants(core.problem, Alike::design),
                                       core.rules, Strength::for_search, Modes::relaxed);
  add_class_counts(formulated, core.problem);
  formulated.model.minimise(core.outside_cost);
  SearchSettings settings =
      settings_for(record, formulated, core.problem, is_schedule ? &core.plan : nullptr, threads);
  settings.relative_gap = record.gap() / 20;
  settings.start = start_at_prices(formulated, reduced_costs.prices, threads, stop);
  settings.patience = core_patience;
  std::atomic<bool> outdated = false;
  settings.stop = [&] { return outdated || stop(); };
  const auto complete = [&](Plan plan) {
    std::vector<Trajectory> inside = std::exchange(plan.plants, around.plants);
    for (size_t g = 0; g < core.plants.size(); ++g)
      plan.plants[core.plants[g]] = std::move(inside[g]);
    return plan;
  };
  settings.on_solution = [&](const Values& values, double objective) {
    const bool lacks_limits = refine(formulated, values);
    offer_solution(record, reduced_costs.prices, core.problem, formulated, values, objective,
                   complete);
    if (lacks_limits && is_too_good(record, objective, settings.relative_gap)) outdated = true;
  };
  branch_and_cut(formulated.model, settings);
  return !outdated;
}

}  // namespace

double far_behind(const Record& record) {
  return record.bound() + std::max(2 * record.gap(), 0.001) * std::abs(record.bound());
}

void search_cores(Record& record, const ReducedCosts& reduced_costs, Plan around, int first,
                  int most, int threads, const StopSignal& stop) {
  for (int size = first; size <= most && !stop();) {
    const double before = record.cost();
    const bool finished = search_core(record, reduced_costs, around, size, threads, stop);
    if (record.cost() < before) around = record.best()->plan;
    if (!finished) continue;
    // After a core that gains little, it is the bound that keeps the gap open.
    if (!(before - record.cost() > record.gap() / 10 * std::abs(record.cost()))) return;
    size *= 2;
  }
}

}  // namespace ucsolve
