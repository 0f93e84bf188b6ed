// A case with scenarios: one commitment for all, and a dispatch for each.
#pragma once

#include "scenarios/benders.hpp"
#include "solve/method.hpp"

namespace ucsolve {

/// It ends the record. See docs/scenarios.md.
void solve_in_two_stages(Record& record, const Method& method, const std::optional<Schedule>& start,
                         const TwoStageRoute& route = {});

/// `relaxation_bound` for the record's case, at its scale.
std::optional<double> two_stage_bound(Record& record, Formulation formulation, int threads);

}  // namespace ucsolve
