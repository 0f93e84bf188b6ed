#include "solver/record/driver.hpp"

#include <algorithm>

#include "solver/model/cut_source.hpp"
#include "solver/model/regimes.hpp"
#include "solver/record/model_search.hpp"
#include "solver/record/realise.hpp"
#include "solver/search/sub_mip.hpp"

namespace ucsolve {
namespace {

// The best schedule so far as a solution of the model; empty if there is none.
Values start_for(const Record& record, const Formulated& formulated) {
  const std::shared_ptr<const Incumbent> best = record.best();
  if (!best) return {};
  Lp lp(formulated.model);
  const auto fix = [&](const Expr& column, double value) {
    if (!column.is_constant()) lp.set_bounds(column.terms.front().column, value, value);
  };
  for (const GroupColumns& unit : formulated.groups) {
    for (int t = 0; t < unit.states.periods(); ++t)
      fix(unit.states.on[t], best->plan.plants[unit.members.front()].on[t] != 0 ? 1 : 0);
  }
  for (const auto& [column, regime] : regimes_of(formulated, best->plan))
    lp.set_bounds(column, regime, regime);
  return lp.solve(record.stop_signal()) == Outcome::solved ? lp.values() : Values();
}

}  // namespace

bool CaseModel::is_current() const { return std::ranges::all_of(systems, &System::is_current); }

CaseModel case_model(Record& record, const std::shared_ptr<Formulated>& formulated) {
  const Formulated& own = *formulated;
  return {.model = {formulated, &formulated->model},
          .systems = {own.system},
          .lacks_limits = [&own](const Values& values) { return refine(own, values); },
          .offer =
              [&own, &record](const Values& values, double /*objective*/) {
                if (const auto plan = realise(record.problem(), own, values, Latitude::same_counts,
                                              record.stop_signal()))
                  offer_plan(record, *plan);
              }};
}

Formulated formulate_with_limits(const Record& record, const Problem& problem,
                                 const Recipe& recipe) {
  const auto build = [&] { return formulate(problem, recipe); };
  return problem.watchlist ? solve_with_limits(build, record.stop_signal()).formulated : build();
}

CaseModel exact_model(Record& record, const Problem& problem, Formulation formulation,
                      Cutting cutting, int threads) {
  const Recipe recipe = recipe_of(formulation);
  const auto formulated =
      std::make_shared<Formulated>(formulate_with_limits(record, problem, recipe));
  CaseModel model = case_model(record, formulated);
  if (recipe.paper_rows || recipe.two_binary_rows)
    model.cuts = counted_cuts(record, *formulated, recipe, cutting, threads);
  model.start = [&record, formulated] { return start_for(record, *formulated); };
  model.decisions = [&record, formulated] {
    const std::shared_ptr<const Incumbent> best = record.best();
    return decisions_of(*formulated, best ? &best->plan : nullptr);
  };
  return model;
}

Separator counted_cuts(Record& record, const Formulated& formulated, const Recipe& recipe,
                       Cutting cutting, int threads) {
  const auto source = std::make_shared<CutSource>(formulated, formulated.system->problem(), recipe,
                                                  cutting, threads);
  return [source, separate = source->separator([&record](const CutSource::Tally& cuts) {
    record.count({0, cuts});
  })](const Values& values) { return separate(values); };
}

Outcome with_lazy_limits(const std::function<CaseModel()>& build,
                         const std::function<Outcome(const CaseModel&)>& solve,
                         const StopSignal& stop) {
  while (!stop()) {
    const CaseModel model = build();
    if (stop()) break;
    const Outcome outcome = solve(model);
    if (outcome == Outcome::infeasible || model.is_current()) return outcome;
  }
  return Outcome::unfinished;
}

SearchSettings settings_for(Record& record, int threads) {
  return {.threads = threads,
          .seed = record.problem().seed,
          .relative_gap = record.gap(),
          .stop = record.stop_signal(),
          .best_cost = [&record] { return record.cost(); }};
}

Outcome search_model(Record& record, const CaseModel& model, SearchSettings settings,
                     const std::optional<Bounds>& within) {
  std::atomic<bool> outdated = false;
  settings.stop = [&outdated, stop = settings.stop] { return outdated || stop(); };
  settings.on_solution = [&, gap = settings.relative_gap](const Values& values, double objective) {
    const bool lacks_limits = model.lacks_limits(values);
    model.offer(values, objective);
    if (lacks_limits && objective < record.cost() - gap * std::abs(objective)) outdated = true;
  };
  return within ? search_within(whole(std::move(*model.model)), *within, std::move(settings))
                : branch_and_cut(*model.model, settings);
}

}  // namespace ucsolve
