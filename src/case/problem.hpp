// A valid case restated per period, as the models and the pricing read it. Periods count from 0.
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

/// Everything about a unit but its name and history. Ramps are at most the unit's range, and the
/// start and stop limits at most its maximum.
struct Design {
  double min_mw = 0;
  double max_mw = 0;
  int min_up = 1;
  int min_down = 1;
  double ramp_up = 0;
  double ramp_down = 0;
  double startup_limit = 0;
  double shutdown_limit = 0;
  double shutdown_reserve_limit = 0;
  double shutdown_cost = 0;
  bool must_run = false;
  /// Hottest first; the first applies from 0 periods off.
  std::vector<StartTier> start_tiers;
  /// The corners of the convex cost curve from `min_mw` to `max_mw`, and the cost of a period
  /// there.
  Series corner_mw;
  Series corner_cost;

  auto operator<=>(const Design&) const = default;

  double range() const { return max_mw - min_mw; }
  bool can_start() const { return startup_limit >= min_mw; }
  bool can_stop() const { return shutdown_limit >= min_mw; }
  bool ramps_bind() const { return ramp_up < range() || ramp_down < range(); }
  int segments() const { return static_cast<int>(corner_mw.size()) - 1; }
  double segment_slope(int k) const {
    return (corner_cost[k + 1] - corner_cost[k]) / (corner_mw[k + 1] - corner_mw[k]);
  }
  double period_cost(double mw) const;
  double start_cost(double periods_off) const;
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

struct Problem {
  int periods = 0;
  Series load;
  Series reserve;   ///< 0 where none is asked for.
  Series capacity;  ///< The least online capacity; 0 where there is no such rule.
  Series renewable_min;
  Series renewable_max;
  std::vector<Plant> plants;  ///< In the order of the case's units.

  int size() const { return static_cast<int>(plants.size()); }
};

Problem make_problem(const Case& input);

/// On (1) or off (0) in each period. As a restriction, it may also hold `undecided`.
using Commitment = std::vector<std::int8_t>;
inline constexpr std::int8_t undecided = -1;
inline constexpr std::int8_t impossible = -2;

/// What a plant's history, its must-run flag and a restriction (which may be empty) demand of each
/// period of `forced`: on, off, `undecided`, or `impossible` where they disagree.
void find_forced_states(const Plant& plant, const Commitment& rule, Commitment& forced);

/// One plant's schedule. Its reserve follows from it: see `headroom`.
struct Trajectory {
  Commitment on;
  Series power;
};

/// A trajectory for each plant.
using Plan = std::vector<Trajectory>;

/// The most reserve that a plant can hold in period `t` of its trajectory.
double headroom(const Plant& plant, const Trajectory& trajectory, int t);

/// With each start's cost in its first period on, and each stop's in its first period off.
Series period_costs(const Plant& plant, const Trajectory& trajectory);

}  // namespace ucsolve
