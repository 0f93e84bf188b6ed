#pragma once

#include "solver/decomposition/prices.hpp"
#include "solver/engine/engine.hpp"

namespace ucsolve {

/// Turns more units on wherever those that are on cannot reach the load, the margin or a reserve
/// within their caps on it,
/// taking the ones that lose least at the prices. The stores keep to their schedules. A period in
/// which `values`, those of the system's columns, break a rule at its price needs that much less.
void commit_enough(const PriceList& prices, const std::vector<StorageSchedule>& storage,
                   const Values& values, std::vector<Commitment>& on, const StopSignal& stop);

}  // namespace ucsolve
