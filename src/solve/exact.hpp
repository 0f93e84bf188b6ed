// The formulations that go whole to the engine's MILP solver.
#pragma once

#include "model/formulation.hpp"
#include "model/separation.hpp"
#include "solve/record.hpp"
#include "ucsolve/solve.hpp"

namespace ucsolve {

/// The model of any formulation but `automatic`, without its cuts.
Formulated formulate(const Problem& problem, Formulation formulation);
CutSet cuts_of(Formulation formulation);

/// Gives an exact model to the engine, and ends the record. "Infeasible", and a bound that the
/// record does not accept, are tried again on another model without presolve.
void solve_exactly(Record& record, Formulation formulation, int threads);

}  // namespace ucsolve
