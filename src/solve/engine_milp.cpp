#include "solve/engine_milp.hpp"

#include <future>
#include <utility>

#include "model/cut_source.hpp"
#include "search/realise.hpp"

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
      fix(unit.states.on[t], best->plan.plants[unit.members.front()].on[t]);
  }
  for (const auto& [column, mode] : modes_of(record.problem(), formulated.stores, best->plan))
    lp.set_bounds(column, mode, mode);
  return lp.solve(record.stop_signal()) == Outcome::solved ? lp.values() : Values();
}

Outcome solve_once(Record& record, Formulated& formulated, const Method& method, bool presolve,
                   std::optional<int> most_nodes) {
  const Problem& problem = record.problem();
  const Recipe recipe = recipe_of(method.formulation);
  const bool on_cbc = method.engine == Engine::cbc;
  MilpSettings settings = milp_settings(record, method, presolve);
  settings.most_nodes = most_nodes;
  const CutSource source(formulated, problem, recipe, method.cutting, on_cbc ? 1 : method.threads);
  if (recipe.paper_rows || recipe.two_binary_rows) {
    settings.separate = source.separator([&](const CutSource::Tally& cuts) {
      record.count({0, cuts});
    });
    if (!on_cbc) record.claim(tighten(formulated.model, settings.separate, settings.stop).bound);
  }
  if (record.over()) return Outcome::unfinished;
  settings.start = start_for(record, formulated);
  settings.on_solution = [&](const Values& values, double) {
    // The engine may not be entered again from the thread of its own callback.
    std::async(std::launch::async, [&] {
      if (const auto plan =
              realise(problem, formulated, values, Latitude::same_counts, record.stop_signal()))
        offer_plan(record, *plan);
    }).get();
  };
  const Outcome outcome =
      (on_cbc ? solve_milp_on_cbc : solve_milp)(formulated.model, settings).outcome;
  if (outcome == Outcome::solved) record.settle();
  return outcome;
}

// A solution that breaks a line limit means a new run, with that limit in the model.
Outcome solve_with_lines(Record& record, const Method& method, bool presolve,
                         std::optional<int> most_nodes) {
  const Problem& problem = record.problem();
  const auto build = [&] { return formulate(problem, recipe_of(method.formulation)); };
  if (problem.watchlist) solve_with_limits(build, record.stop_signal());
  while (true) {
    Formulated formulated = build();
    const Outcome outcome = solve_once(record, formulated, method, presolve, most_nodes);
    if (record.over() || outcome != Outcome::solved || formulated.system->is_current())
      return outcome;
  }
}

}  // namespace

MilpSettings milp_settings(Record& record, const Method& method, bool presolve) {
  return {.relative_gap = record.gap(),
          .absolute_gap = 1e-7,
          .threads = method.threads,
          .presolve = presolve && !method.bare_engine,
          .heuristics = !method.bare_engine,
          .own_cuts = !method.bare_engine,
          .stop = record.stop_signal(),
          .on_bound = [&record](double bound) { record.claim(bound); },
          .on_nodes =
              [&record](long long nodes) {
                record.count({nodes, {}});
              }};
}

void solve_on_engine(Record& record, const Method& method, const Turn& turn) {
  // Only the first attempt is cut short.
  std::optional<int> most_nodes = turn.found_infeasible ? std::nullopt : turn.most_nodes;
  solve_on_engine(record, method, turn, [&](const Method& own, bool presolve) {
    return solve_with_lines(record, own, presolve, std::exchange(most_nodes, std::nullopt));
  });
}

void solve_on_engine(Record& record, const Method& method, const Turn& turn,
                     const std::function<Outcome(const Method&, bool presolve)>& attempt) {
  if (!turn.most_nodes) record.count({});
  const Outcome first = turn.found_infeasible ? Outcome::infeasible : attempt(method, true);
  if (record.over() || (turn.most_nodes && first != Outcome::infeasible)) return;
  // Presolve may confirm what another solver has found, but not itself.
  Outcome second = attempt({Formulation::tight, method.threads}, turn.found_infeasible);
  if (turn.found_infeasible && second != Outcome::infeasible && !record.over())
    second = attempt({Formulation::tight, method.threads}, false);
  if (first == Outcome::infeasible && second == Outcome::infeasible) record.prove_infeasible();
  record.give_up("the engine could not settle the case, with presolve or without");
}

}  // namespace ucsolve
