// From the master's mix of trajectories to a schedule.
#pragma once

#include "decomposition/master.hpp"
#include "search/record.hpp"

namespace ucsolve {

enum class Depth { first_schedule, to_the_end };

/// Fixes some plants whose mix has several commitments, prices again, and repeats. A first schedule
/// is offered at once, and better ones on the way. The master must have converged. The dive ends
/// early if its bound passes `cutoff`.
/// Once there is a schedule and the mix costs more than `pause`, it returns the master to go on
/// from.
std::optional<Master> dive(Master master, Record& record, Depth depth, double cutoff = no_limit,
                           double pause = no_limit);

/// Near to a good schedule, but seldom one that meets the system's rules.
Plan heaviest_trajectories(const Master& master);

}  // namespace ucsolve
