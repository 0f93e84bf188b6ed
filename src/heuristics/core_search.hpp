// Better schedules from ever larger cores. A core's bound says nothing about the whole problem.
#pragma once

#include "decomposition/reduced_costs.hpp"
#include "search/record.hpp"

namespace ucsolve {

/// Past this cost, the prices are too poor a guide to go on with.
double far_behind(const Record& record);

/// The core doubles from `first` decisions to at most `most`, for as long as it gains.
void search_cores(Record& record, const ReducedCosts& reduced_costs, Plan around, int first,
                  int most, int threads, const StopSignal& stop);

}  // namespace ucsolve
