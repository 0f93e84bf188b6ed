#include "solve/exact.hpp"

#include <future>
#include <stdexcept>

#include "solve/realise.hpp"

namespace ucsolve {
namespace {

Outcome solve_once(Record& record, Formulated& formulated, Formulation formulation, int threads,
                   bool presolve) {
  const Problem& problem = record.problem();
  if (cuts_of(formulation) != CutSet::empty) {
    record.claim(
        tighten(formulated, problem, cuts_of(formulation), threads, record.stop_signal()).bound);
  }
  if (record.over()) return Outcome::unfinished;
  MilpSettings settings{.relative_gap = record.gap(),
                        .absolute_gap = 1e-7,
                        .threads = threads,
                        .presolve = presolve,
                        .stop = record.stop_signal()};
  settings.on_solution = [&](const Values& values, double) {
    // The engine may not be entered again from the thread of its own callback.
    std::async(std::launch::async, [&] {
      if (const auto plan =
              realise(problem, formulated, values, Latitude::same_counts, record.stop_signal()))
        offer_plan(record, *plan);
    }).get();
  };
  settings.on_bound = [&](double bound) { record.claim(bound); };
  const Outcome outcome = solve_milp(formulated.model, settings).outcome;
  if (outcome == Outcome::solved) record.settle();
  return outcome;
}

// The engine takes no rows while it runs, so a solution that breaks a line limit means a new run.
Outcome attempt(Record& record, Formulation formulation, int threads, bool presolve) {
  const Problem& problem = record.problem();
  const auto build = [&] { return formulate(problem, formulation); };
  if (problem.watchlist) solve_with_limits(build, record.stop_signal());
  while (true) {
    Formulated formulated = build();
    const Outcome outcome = solve_once(record, formulated, formulation, threads, presolve);
    if (record.over() || outcome != Outcome::solved || formulated.system->is_current())
      return outcome;
  }
}

}  // namespace

Formulated formulate(const Problem& problem, Formulation formulation) {
  if (formulation == Formulation::tight)
    return three_binary(problem, group_plants(problem, Alike::never));
  return single_binary(problem, formulation == Formulation::f1_x);
}

CutSet cuts_of(Formulation formulation) {
  return formulation == Formulation::f1_x ? CutSet::paper : CutSet::empty;
}

void solve_exactly(Record& record, Formulation formulation, int threads) {
  const Outcome first = attempt(record, formulation, threads, true);
  if (record.over()) return;
  const Formulation other =
      formulation == Formulation::tight ? Formulation::f1 : Formulation::tight;
  const Outcome second = attempt(record, other, threads, false);
  if (record.over()) return;
  if (first == Outcome::infeasible && second == Outcome::infeasible && !record.best())
    return record.prove_infeasible();
  throw std::runtime_error("the engine could not settle this case, with presolve or without");
}

}  // namespace ucsolve
