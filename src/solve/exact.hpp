// The formulations that go whole to an engine's MILP solver.
#pragma once

#include "solve/method.hpp"
#include "search/record.hpp"

namespace ucsolve {

/// Gives an exact model to the engine, and ends the record. "Infeasible", and a bound that the
/// record does not accept, are tried again on another model, on HiGHS without presolve.
void solve_exactly(Record& record, const Method& method);

}  // namespace ucsolve
