#pragma once

#include "problem/groups.hpp"
#include "search/record.hpp"

namespace ucsolve {

/// Which stages a case goes through depends on its size and on how each stage fares. Tests change
/// these, to send small cases down every route; none may change the optimum.
struct Route {
  /// These two are otherwise decided by the case's size.
  std::optional<bool> proximal;
  std::optional<int> window_periods;
  int most_master_rounds = 500;
  /// With more line limits than this, a small case takes its prices from the LP of the whole model.
  double most_limits_a_decision = 0.125;
  bool dives = true;
  int first_core_decisions = 500;
  /// A core is worth searching while the whole problem has this many times its decisions.
  int least_core_ratio = 8;
  bool engine_takes_turns = true;
  /// The groupings of branch and cut, coarsest first.
  std::vector<Alike> groupings{Alike::design, Alike::design_and_history, Alike::never};
};

/// The formulation `auto`: it ends the record. See docs/method.md.
void solve_automatically(Record& record, int threads, const Route& route = {});

}  // namespace ucsolve
