// A unit's schedules in whole MW, by enumeration.
#pragma once

#include <algorithm>
#include <bit>
#include <map>

#include "ucsolve/cuts.hpp"

namespace ucsolve::cuts {

/// Runs of ones that touch neither end of the horizon last at least so long. Bit t is period t.
inline bool keeps_min_up(unsigned on, int periods, int min_up) {
  for (int t = 1; t < periods; ++t) {
    const bool starts = (on >> t & 1) && !(on >> (t - 1) & 1);
    if (starts && std::countr_one(on >> t) < std::min(min_up, periods - t)) return false;
  }
  return true;
}

/// By commitment: the outputs of each schedule, followed by its states.
inline std::map<unsigned, std::vector<std::vector<double>>> all_schedules(const UnitLimits& unit,
                                                                          int min_down,
                                                                          int periods) {
  std::map<unsigned, std::vector<std::vector<double>>> all;
  for (unsigned on = 0; on < 1U << periods; ++on) {
    if (!keeps_min_up(on, periods, unit.min_up) || !keeps_min_up(~on, periods, min_down)) continue;
    std::vector<double> x(2 * periods);
    const auto extend = [&](const auto& self, int t) -> void {
      if (t == periods) return all[on].push_back(x);
      const int is_on = static_cast<int>(on >> t & 1);
      x[periods + t] = is_on;
      for (int mw = is_on * static_cast<int>(unit.min_mw); mw <= is_on * unit.max_mw; ++mw) {
        x[t] = mw;
        const bool allowed =
            t == 0 || (is_on && x[periods + t - 1] == 1
                           ? mw - x[t - 1] <= unit.ramp_up && x[t - 1] - mw <= unit.ramp_down
                           : mw <= unit.startup_limit && x[t - 1] <= unit.shutdown_limit);
        if (allowed) self(self, t + 1);
      }
    };
    extend(extend, 0);
  }
  return all;
}

}  // namespace ucsolve::cuts
