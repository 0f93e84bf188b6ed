// A valid unit restated per period, as the models and the pricing read it. Periods count from 0.
#pragma once

#include <cstdint>
#include <vector>

#include "case/curve.hpp"
#include "ucsolve/case.hpp"

namespace ucsolve {

using Series = std::vector<double>;

/// What a start costs after at least `periods_off` periods off.
struct StartTier {
  double periods_off = 0;
  double cost = 0;
  auto operator<=>(const StartTier&) const = default;
};

/// On (1) or off (0) in each period. As a restriction, it may also hold `undecided`.
using Commitment = std::vector<std::int8_t>;
inline constexpr std::int8_t undecided = -1;
inline constexpr std::int8_t impossible = -2;

/// A unit's limits and cost in one period. The start and stop limits are at most its maximum.
struct Stage {
  double min_mw = 0;
  double max_mw = 0;
  double startup_limit = 0;
  double shutdown_limit = 0;
  double shutdown_reserve_limit = 0;
  /// The corners of the convex cost curve from `min_mw` to `max_mw`, and a period's cost there.
  Series corner_mw;
  Series corner_cost;

  auto operator<=>(const Stage&) const = default;

  double range() const { return max_mw - min_mw; }
  int segments() const { return static_cast<int>(corner_mw.size()) - 1; }
  double segment_slope(int k) const {
    return (corner_cost[k + 1] - corner_cost[k]) / (corner_mw[k + 1] - corner_mw[k]);
  }
  double period_cost(double mw) const;
};

inline constexpr int no_reserve = -1;

/// Everything about a unit but its name and history. Its own `Stage` has the loosest limits of any
/// period, and its ramps are at most that range.
struct Design : Stage {
  int min_up = 1;
  int min_down = 1;
  double ramp_up = 0;
  double ramp_down = 0;
  /// For a start in period 0, which may be allowed more than a later one.
  double first_startup_limit = 0;
  double shutdown_cost = 0;
  /// Hottest first; the first applies from 0 periods off.
  std::vector<StartTier> start_tiers;
  /// Empty, or the states that must-run and fixed commitments demand.
  Commitment fixed;
  /// Empty if every period is the same.
  std::vector<Stage> by_period;
  /// False if only the cost changes from period to period.
  bool limits_vary = false;
  int site = 0;
  /// Which of the problem's sets of reserves it may give.
  int reserve_class = no_reserve;
  bool reserve_uses_ramp_down = false;

  auto operator<=>(const Design&) const = default;

  const Stage& at(int t) const { return by_period.empty() ? *this : by_period[t]; }
  double start_limit(int t) const { return t == 0 ? first_startup_limit : at(t).startup_limit; }
  bool can_start(int t) const { return start_limit(t) >= at(t).min_mw; }
  /// Whether period t may be the first one off, after a run within the horizon.
  bool can_stop(int t) const { return t == 0 || at(t - 1).shutdown_limit >= at(t - 1).min_mw; }
  bool ramps_bind() const { return ramp_up < range() || ramp_down < range(); }
  double start_cost(double periods_off) const;
  double dearest_start() const;
  /// False for the odd unit whose start gets cheaper as it cools.
  bool start_cost_rises() const;
};

/// What a unit's past means for the horizon. Pasts with the same meaning compare equal.
struct History {
  InitialState state = InitialState::free;
  /// The opening periods that must keep the initial state.
  int hold = 0;
  /// Time off before period 0; infinite once the unit is as cold as it gets.
  double periods_off = no_limit;
  /// If it is on in period 0 without a start: least output, and most output plus reserve.
  double first_low = 0;
  double first_high = 0;

  auto operator<=>(const History&) const = default;
};

struct Plant {
  Design design;
  History history;
};

/// Leaves `site` and `reserve_class` for the caller to set.
Plant make_plant(const Unit& unit, const Case& input);

/// What a plant's history, its fixed states and a restriction (which may be empty) demand of each
/// period of `forced`: on, off, `undecided`, or `impossible` where they disagree.
void find_forced_states(const Plant& plant, const Commitment& rule, Commitment& forced);

/// One plant's schedule. Its reserve follows from it: see `headroom`.
struct Trajectory {
  Commitment on;
  Series power;
};

/// What a unit's limits allow in a period of a run, whatever its output before and after.
struct Range {
  double low = 0;
  double high = 0;
  double ceiling = 0;  ///< Of output plus reserve.
};
Range range_of(const Plant& plant, const Commitment& on, int t);

/// The most reserve that a plant can hold in period `t` of its trajectory.
double headroom(const Plant& plant, const Trajectory& trajectory, int t);

/// With each start's cost in its first period on, and each stop's in its first period off.
Series period_costs(const Plant& plant, const Trajectory& trajectory);

}  // namespace ucsolve
