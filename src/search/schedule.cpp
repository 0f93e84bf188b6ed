#include "search/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "case/layout.hpp"
#include "case/size.hpp"

namespace ucsolve {
namespace {

struct TidyMw {
  explicit TidyMw(double factor) : power(factor), tidy(1e-9 / factor) {}
  double operator()(double mw) const { return tidy(mw / power) * power; }

  double power;
  Tidy tidy;
};

double share(double wanted, double room) {
  return room > 0 ? std::clamp(wanted / room, 0.0, 1.0) : 0;
}

// Each unit's `reserve` holds its headroom at first.
void share_reserve(const Problem& problem, const Plan& plan, const TidyMw& tidy,
                   std::vector<UnitSchedule>& units) {
  Table room(problem.reserve_classes.size(), Series(problem.periods, 0));
  for (int g = 0; g < problem.size(); ++g) {
    const int c = problem.plants[g].design.reserve_class;
    for (int t = 0; t < problem.periods && c != no_reserve; ++t) room[c][t] += units[g].reserve[t];
  }
  const bool several = problem.reserves.size() > 1;
  for (int g = 0; g < problem.size(); ++g) {
    UnitSchedule& unit = units[g];
    if (several) unit.reserves.assign(problem.reserves.size(), Series(problem.periods, 0));
    const int c = problem.plants[g].design.reserve_class;
    for (int t = 0; t < problem.periods && c != no_reserve; ++t) {
      const double headroom = std::exchange(unit.reserve[t], 0);
      if (!several) unit.reserve[t] = tidy(headroom * share(problem.reserves[0].mw[t], room[c][t]));
      for (size_t k = 0; several && k < problem.reserve_classes[c].size(); ++k) {
        const double mw = tidy(headroom * share(plan.allocation[c][k][t], room[c][t]));
        unit.reserves[problem.reserve_classes[c][k]][t] = mw;
        unit.reserve[t] = tidy(unit.reserve[t] + mw);
      }
    }
  }
}

}  // namespace

Schedule make_schedule(const Case& input, const Problem& problem, const Plan& plan, double power) {
  const TidyMw tidy(power);
  Schedule schedule{.storage = plan.storage};
  for (int g = 0; g < problem.size(); ++g) {
    const Trajectory& trajectory = plan.plants[g];
    UnitSchedule& unit = schedule.units.emplace_back();
    unit.on.assign(trajectory.on.begin(), trajectory.on.end());
    for (int t = 0; t < problem.periods; ++t) {
      const Stage& stage = problem.plants[g].design.at(t);
      unit.power.push_back(
          unit.on[t] ? std::clamp(tidy(trajectory.power[t]), stage.min_mw, stage.max_mw) : 0);
      unit.reserve.push_back(headroom(problem.plants[g], trajectory, t));
    }
  }
  share_reserve(problem, plan, tidy, schedule.units);
  for (StorageSchedule& store : schedule.storage) {
    for (Series* series : {&store.charge, &store.discharge, &store.level})
      std::transform(series->begin(), series->end(), series->begin(), tidy);
  }

  // One part of each period's source, which runs from `from` to `to` as the source runs from low to
  // high.
  const auto part_of = [&](const std::vector<int>& sources, const Series& from, const Series& to) {
    Series part(problem.periods, 0);
    for (int t = 0; t < problem.periods; ++t) {
      if (sources[t] < 0) continue;
      const Source& source = problem.sources[sources[t]];
      part[t] = tidy(std::lerp(
          from[t], to[t], share(plan.sources[sources[t]] - source.low, source.high - source.low)));
    }
    return part;
  };
  const Series zeros(problem.periods, 0);
  for (size_t g = 0; g < input.renewables.size(); ++g) {
    schedule.renewables.push_back({part_of(problem.renewable_sources[g], input.renewables[g].min_mw,
                                           input.renewables[g].max_mw)});
  }
  for (size_t f = 0; f < input.flexible_loads.size(); ++f) {
    schedule.flexible_loads.push_back(
        {part_of(problem.flexible_sources[f], input.flexible_loads[f].max_mw, zeros)});
  }
  const Table loads = bus_loads(input);
  for (size_t bus = 0; bus < problem.shortage_sources.size(); ++bus) {
    schedule.shortage.push_back(part_of(problem.shortage_sources[bus], zeros, loads[bus]));
  }
  return schedule;
}

}  // namespace ucsolve
