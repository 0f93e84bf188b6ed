// A case with scenarios: one commitment for all, and a dispatch for each.
#pragma once

#include "search/record.hpp"
#include "solve/method.hpp"

namespace ucsolve {

/// Tests change these, to send small cases down every route; none may change the optimum.
struct TwoStageRoute {
  int most_clusters = 10;
  bool searches_master = true;
  /// With no more columns than this, the extensive form takes over where cuts are slow.
  double small_extensive_columns = 2e5;
};

/// It ends the record. See docs/scenarios.md.
void solve_in_two_stages(Record& record, const Method& method, const std::optional<Schedule>& start,
                         const TwoStageRoute& route = {});

/// `relaxation_bound` for the record's case, at its scale.
std::optional<double> two_stage_bound(Record& record, Formulation formulation, int threads);

}  // namespace ucsolve
