#include "solver/problem/trajectory.hpp"

#include <algorithm>
#include <tuple>

namespace ucsolve {
namespace {

// Of a start in period t.
const StartTier& tier_of(const Plant& plant, const Commitment& on, int t) {
  int off = 0;
  while (off < t && !on[t - off - 1]) ++off;
  const bool is_first = off == t && plant.history.state != InitialState::on;
  const Design& design = plant.in(on[t]).design;
  return design.start_tiers[design.tier_after(off + (is_first ? plant.history.periods_off : 0))];
}

double offline_room(const Plant& plant, const Commitment& on, int t) {
  const Design& design = plant.design;
  if (on[t] || design.offline_mw.empty() || t < plant.resting_periods()) return 0;
  for (int stop = std::max(0, t - design.rest + 1); stop <= t; ++stop) {
    if (stops_in(plant, on, stop)) return 0;
  }
  return design.offline_mw[t];
}

// Of that mode, as a state.
std::int8_t nearest_band(const Plant& plant, int mode, int t, double mw) {
  const auto nearest = std::ranges::min_element(plant.bands, {}, [&](const Plant& band) {
    const Series& corners = band.design.at(t).corner_mw;
    return std::tuple(corners.empty(), band.mode != mode,
                      corners.empty() ? 0 : std::max(corners.front() - mw, mw - corners.back()));
  });
  return state_of_band(nearest - plant.bands.begin());
}

}  // namespace

Trajectory trajectory_of(const Plant& plant, const UnitSchedule& schedule, double power) {
  Trajectory own{Commitment(schedule.on.begin(), schedule.on.end()), schedule.power};
  own.power.resize(own.on.size(), 0);
  for (int t = 0; t < std::ssize(own.on); ++t) {
    own.power[t] *= power * own.on[t];
    if (own.on[t] != 0 && !plant.bands.empty())
      own.on[t] =
          nearest_band(plant, schedule.mode.empty() ? 0 : schedule.mode[t], t, own.power[t]);
  }
  return own;
}

bool starts_in(const Plant& plant, const Commitment& on, int t) {
  return on[t] && (t > 0 ? !on[t - 1] : plant.history.state == InitialState::off);
}

bool stops_in(const Plant& plant, const Commitment& on, int t) {
  return !on[t] && (t > 0 ? on[t - 1] != 0 : plant.history.state == InitialState::on);
}

Series period_costs(const Plant& plant, const Trajectory& trajectory) {
  Series costs(trajectory.on.size(), 0);
  for (int t = 0; t < std::ssize(costs); ++t) {
    if (trajectory.on[t])
      costs[t] = plant.in(trajectory.on[t]).design.at(t).period_cost(trajectory.power[t]);
    if (stops_in(plant, trajectory.on, t)) costs[t] = plant.design.stop_cost(t);
    if (starts_in(plant, trajectory.on, t)) costs[t] += tier_of(plant, trajectory.on, t).cost_at(t);
    if (plant.bands.empty()) continue;
    costs[t] += plant.moves.cost(t > 0 ? plant.mode_of(trajectory.on[t - 1]) : plant.moves.initial,
                                 plant.mode_of(trajectory.on[t]));
  }
  return costs;
}

double fuel_in(const Plant& plant, const Trajectory& trajectory, int t) {
  if (!trajectory.on[t]) return 0;
  return plant.in(trajectory.on[t]).design.fuel.period_cost(trajectory.power[t]) +
         (starts_in(plant, trajectory.on, t) ? tier_of(plant, trajectory.on, t).fuel : 0);
}

double curve_output(const Plant& plant, const Commitment& on, int t) {
  const Design& design = plant.design;
  double mw = 0;
  for (int k = 0; k < std::ssize(design.startup_curve) && t + k + 1 < std::ssize(on); ++k) {
    if (starts_in(plant, on, t + k + 1)) mw += design.startup_curve[k];
  }
  for (int k = 0; k < std::ssize(design.shutdown_curve) && k <= t; ++k) {
    if (stops_in(plant, on, t - k)) mw += design.shutdown_curve[k];
  }
  return mw;
}

Range range_of(const Plant& whole, const Commitment& on, int t) {
  const Plant& plant = whole.in(on[t]);
  const Bid& bid = plant.design.at(t);
  Range range{bid.min_mw, bid.max_mw, bid.max_mw};
  if (t == 0 && plant.history.state != InitialState::off) {
    range = {plant.history.first_low, plant.history.first_high, plant.history.first_high};
  } else if (t == 0 || !on[t - 1]) {
    range.low = bid.startup_min;
    range.high = range.ceiling = plant.design.start_limit(t);
  }
  if (t + 1 < std::ssize(on) && !on[t + 1]) {
    range.low = std::max(range.low, bid.shutdown_min);
    range.high = std::min(range.high, bid.shutdown_limit);
    range.ceiling = std::min(range.ceiling, bid.shutdown_reserve_limit);
  }
  if (on[t] >= first_band) {
    range.low = std::max(range.low, bid.corner_mw.front());
    range.high = std::min(range.high, bid.corner_mw.back());
  }
  return range;
}

void narrow_by_ramps(const Plant& plant, const Commitment& on, int first, std::span<Range> ranges) {
  const int end =
      std::min<int>(first + static_cast<int>(ranges.size()), static_cast<int>(on.size()));
  const auto link = [&](int t, bool forward) {
    if (t <= 0 || !on[t - 1] || !on[t]) return;
    const Design& design = plant.in(on[t]).design;
    Range& before = ranges[t - 1 - first];
    Range& now = ranges[t - first];
    if (forward) {
      now.low = std::max(now.low, before.low - design.ramp_down_at(t));
      now.high = std::min(now.high, before.high + design.ramp_up_at(t));
      now.ceiling = std::min(now.ceiling, before.high + design.ramp_up_at(t));
      return;
    }
    before.low = std::max(before.low, now.low - design.ramp_up_at(t));
    before.high = std::min(before.high, now.high + design.ramp_down_at(t));
    if (design.reserve_uses_ramp_down)
      before.ceiling = std::min(before.ceiling, now.high + design.ramp_down_at(t));
  };
  for (int t = end - 1; t > first; --t) link(t, false);
  for (int t = first + 1; t < end; ++t) link(t, true);
}

std::vector<Range> ranges_within_ramps(const Plant& plant, const Commitment& on) {
  std::vector<Range> ranges(on.size());
  for (int t = 0; t < std::ssize(on); ++t) {
    if (on[t]) ranges[t] = range_of(plant, on, t);
  }
  narrow_by_ramps(plant, on, 0, ranges);
  return ranges;
}

double headroom(const Plant& plant, const Trajectory& trajectory, int t) {
  const Commitment& on = trajectory.on;
  const Design& design = plant.in(on[t]).design;
  if (!on[t] || !design.holds_headroom()) return 0;
  double ceiling = range_of(plant, on, t).ceiling;
  if (t > 0 && on[t - 1])
    ceiling = std::min(ceiling, trajectory.power[t - 1] + design.ramp_up_at(t));
  if (t + 1 < std::ssize(on) && on[t + 1] && design.reserve_uses_ramp_down)
    ceiling =
        std::min(ceiling, trajectory.power[t + 1] + plant.in(on[t + 1]).design.ramp_down_at(t + 1));
  return std::max(0.0, ceiling - trajectory.power[t]);
}

double room_of(const Plant& plant, const Trajectory& trajectory, Room room, int t) {
  if (room == Room::up) return headroom(plant, trajectory, t);
  if (room == Room::offline) return offline_room(plant, trajectory.on, t);
  return trajectory.on[t]
             ? std::max(0.0, trajectory.power[t] - plant.in(trajectory.on[t]).design.at(t).min_mw)
             : 0;
}

}  // namespace ucsolve
