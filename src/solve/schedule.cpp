#include "solve/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace ucsolve {
namespace {

// Spares the reader of a result file an engine's noise, such as 454.99999999999994.
double tidy(double mw) { return std::round(mw * 1e9) / 1e9 + 0.0; }

double share(double wanted, double room) {
  return room > 0 ? std::clamp(wanted / room, 0.0, 1.0) : 0;
}

}  // namespace

Schedule make_schedule(const Case& input, const Problem& problem, const Plan& plan) {
  Schedule schedule;
  Series output(problem.periods, 0);
  Series room(problem.periods, 0);
  for (int g = 0; g < problem.size(); ++g) {
    const Design& design = problem.plants[g].design;
    UnitSchedule& unit = schedule.units.emplace_back();
    unit.on.assign(plan[g].on.begin(), plan[g].on.end());
    for (int t = 0; t < problem.periods; ++t) {
      unit.power.push_back(
          unit.on[t] ? std::clamp(tidy(plan[g].power[t]), design.min_mw, design.max_mw) : 0);
      unit.reserve.push_back(headroom(problem.plants[g], plan[g], t));
      output[t] += unit.power[t];
      room[t] += unit.reserve[t];
    }
  }
  for (UnitSchedule& unit : schedule.units) {
    for (int t = 0; t < problem.periods; ++t)
      unit.reserve[t] = tidy(unit.reserve[t] * share(problem.reserve[t], room[t]));
  }
  for (const Renewable& source : input.renewables) {
    Series& power = schedule.renewables.emplace_back().power;
    for (int t = 0; t < problem.periods; ++t) {
      const double used = share(problem.load[t] - output[t] - problem.renewable_min[t],
                                problem.renewable_max[t] - problem.renewable_min[t]);
      power.push_back(tidy(std::lerp(source.min_mw[t], source.max_mw[t], used)));
    }
  }
  return schedule;
}

}  // namespace ucsolve
