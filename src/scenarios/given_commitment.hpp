// A commitment that a scenario is held to. That of a fast-start unit is never read.
#pragma once

#include "problem/plant.hpp"
#include "ucsolve/result.hpp"

namespace ucsolve {

/// Why the schedule is no commitment for the case's units and periods, if it is none.
std::optional<std::string> misfit(const Case& input, const Schedule& schedule);

std::vector<Commitment> commitment_of(const Schedule& schedule);

/// Fixes the units of a case without scenarios, which may gain a last limit for that. Returns the
/// states that the case itself forbids; if there are any, it must not be used.
std::vector<Reason> commit(Case& input, const std::vector<Commitment>& on);

/// Marks each unit as on in `all` wherever it is in the scenario's schedule.
void add_states(const Schedule& scenario, Schedule& all);

}  // namespace ucsolve
