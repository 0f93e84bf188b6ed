// From the proximal master's mix to a schedule. The master need not have converged.
#pragma once

#include "decomposition/proximal_master.hpp"
#include "search/record.hpp"

namespace ucsolve {

/// Gives every unit the nearest commitment to its mix, or rounds it otherwise if that is dear. Then
/// lets the outputs settle, and repairs what is left.
void round_and_repair(const ProximalMaster& master, Record& record, const StopSignal& stop);

/// Rounds the units that are partly on, large ones first, and prices the rest again in between.
void dive_proximally(ProximalMaster master, Record& record, const StopSignal& stop);

}  // namespace ucsolve
