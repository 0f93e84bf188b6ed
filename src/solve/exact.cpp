#include "solve/exact.hpp"

#include <stdexcept>

#include "solve/realise.hpp"

namespace ucsolve {
namespace {

Outcome attempt(Record& record, Formulation formulation, int threads, bool presolve) {
  const Problem& problem = record.problem();
  Formulated formulated = formulate(problem, formulation);
  if (cuts_of(formulation) != CutSet::none) {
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
    offer_plan(record, read_plan(problem, formulated, values));
  };
  settings.on_bound = [&](double bound) { record.claim(bound); };
  const Outcome outcome = solve_milp(formulated.model, settings).outcome;
  if (outcome == Outcome::solved) record.settle();
  return outcome;
}

}  // namespace

Formulated formulate(const Problem& problem, Formulation formulation) {
  if (formulation == Formulation::tight)
    return three_binary(problem, group_plants(problem, Alike::never));
  return single_binary(problem, formulation == Formulation::f1_x);
}

CutSet cuts_of(Formulation formulation) {
  return formulation == Formulation::f1_x ? CutSet::paper : CutSet::none;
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
