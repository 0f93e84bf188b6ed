// The formulations that go whole to an engine's MILP solver.
#pragma once

#include "search/record.hpp"
#include "solve/method.hpp"

namespace ucsolve {

struct Turn {
  /// The project's own search has found that there is no schedule.
  bool found_infeasible = false;
  /// If these do not settle the case, the record is left open.
  std::optional<int> most_nodes;
};

/// Gives an exact model to the engine, and ends the record. "Infeasible", and a bound that the
/// record does not accept, are tried again on `tight`, on HiGHS without presolve.
void solve_on_engine(Record& record, const Method& method, const Turn& turn = {});

/// The same for any model of the record's case, which `attempt` builds and gives to the engine.
void solve_on_engine(Record& record, const Method& method, const Turn& turn,
                     const std::function<Outcome(const Method&, bool presolve)>& attempt);

/// They report bounds and nodes to the record, but not solutions.
MilpSettings milp_settings(Record& record, const Method& method, bool presolve);

}  // namespace ucsolve
