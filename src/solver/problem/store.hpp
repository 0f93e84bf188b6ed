// A valid store restated per period.
#pragma once

#include <algorithm>

#include "solver/problem/ties.hpp"
#include "ucsolve/result.hpp"

namespace ucsolve {

/// True if it must choose between charging and discharging.
inline bool has_two_regimes(const StoragePeriod& limits) {
  return !limits.simultaneous && limits.max_charge_mw > 0 && limits.max_discharge_mw > 0;
}

struct Store : Ties {
  Storage data;
  double hours = 1;  ///< Of one period.
  int count = 1;     ///< The case's stores that it stands for, in equal shares.

  int periods() const { return static_cast<int>(data.by_period.size()); }
  /// What a MW of inflow adds to the level in a period, and so on.
  double per_inflow(int t) const { return hours * data.by_period[t].time_weight; }
  double per_charge(int t) const { return per_inflow(t) * data.by_period[t].charge_efficiency; }
  double per_discharge(int t) const {
    return -per_inflow(t) / data.by_period[t].discharge_efficiency;
  }
  /// What a period adds to the level of a store that is idle and spills nothing.
  double drift(int t) const {
    return per_inflow(t) * (data.by_period[t].inflow_mw - data.by_period[t].loss_mw);
  }
  /// Of a MWh at the end of a period, less what it is worth at the end of the horizon.
  double level_cost(int t) const {
    return hours * data.by_period[t].level_cost_per_mwh -
           (t + 1 == periods() ? data.final_value_per_mwh : 0);
  }
  bool has_inflow() const {
    return std::ranges::any_of(data.by_period,
                               [](const StoragePeriod& own) { return own.inflow_mw > 0; });
  }
  /// Whether the level that it opens at is to be chosen.
  bool is_cyclic() const { return data.cyclic && data.by_period.front().loss_per_period < 1; }

  std::pair<double, double> opening_range() const {
    const StoragePeriod& last = data.by_period.back();
    return is_cyclic() ? std::pair(last.min_level_mwh, last.max_level_mwh)
                       : std::pair(data.initial_level_mwh, data.initial_level_mwh);
  }
  /// The schedule must have its `spill`, as all of a plan's have.
  double opening_level(const StorageSchedule& schedule) const {
    if (!is_cyclic()) return data.initial_level_mwh;
    return (schedule.level[0] - per_charge(0) * schedule.charge[0] -
            per_discharge(0) * schedule.discharge[0] - drift(0) +
            per_inflow(0) * schedule.spill[0]) /
           (1 - data.by_period[0].loss_per_period);
  }
};

}  // namespace ucsolve
