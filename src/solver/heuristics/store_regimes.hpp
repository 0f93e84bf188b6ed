// Rounding for a store: from a mix of its schedules to one that it can follow.
#pragma once

#include "solver/problem/store.hpp"

namespace ucsolve {

/// A schedule that keeps to one regime in each period and to the least rates, and closes the cycle
/// if there is one. Its levels stay near the mix's, so what one period rounds away, a later one
/// makes up for. If none is found, the mix is returned as it is.
StorageSchedule with_whole_regimes(const Store& store, StorageSchedule mix);

}  // namespace ucsolve
