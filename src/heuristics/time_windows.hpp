#pragma once

#include "decomposition/column_pool.hpp"
#include "decomposition/reduced_costs.hpp"
#include "search/record.hpp"

namespace ucsolve {

/// Searches a long horizon in windows of about `length` periods, for schedules and for a bound. The
/// seams go where the mix of `pool` is least in doubt, and `prices` are the mix's.
void search_time_windows(Record& record, const ColumnPool& pool, const PriceList& prices,
                         int length, int threads);

/// Improves the record's schedule in one window after another.
void sweep_time_windows(Record& record, const ReducedCosts& reduced_costs);

}  // namespace ucsolve
