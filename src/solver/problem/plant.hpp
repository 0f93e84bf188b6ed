// A valid unit restated per period, as the models and the pricing read it. Periods count from 0.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "data/case/curve.hpp"
#include "solver/problem/ties.hpp"

namespace ucsolve {

/// What a start costs after at least `periods_off` periods off.
struct StartTier {
  double periods_off = 0;
  Series cost;  ///< One for all periods, or one for each.
  double fuel = 0;
  auto operator<=>(const StartTier&) const = default;

  double cost_at(int t) const { return in_period(cost, t); }
};

/// On (1) or off (0) in each period. A plant with bands has `first_band` plus the band's index in
/// the place of 1. As a restriction it may also hold `undecided`, 1 for any band, `not_in` and
/// `as_high_as`.
using Commitment = std::vector<std::int8_t>;
inline constexpr std::int8_t undecided = -1;
inline constexpr std::int8_t impossible = -2;
inline constexpr std::int8_t first_band = 2;
inline constexpr std::int8_t end_of_bands = 64;

inline std::int8_t state_of_band(size_t band) {
  return static_cast<std::int8_t>(first_band + band);
}
/// Any state but that of this band.
inline std::int8_t not_in(std::int8_t state) { return static_cast<std::int8_t>(-1 - state); }
/// On, in a band that can give as much as that of this state.
inline std::int8_t as_high_as(std::int8_t state) {
  return static_cast<std::int8_t>(state + end_of_bands);
}

/// For a restriction that is a state, 1 or `undecided`.
inline bool keeps(std::int8_t rule, std::int8_t state) {
  return rule == state || rule == undecided || (rule == 1 && state != 0);
}

/// The corners of a convex curve, and a period's cost there.
struct CostCurve {
  Series corner_mw;
  Series corner_cost;

  auto operator<=>(const CostCurve&) const = default;

  int segments() const { return static_cast<int>(corner_mw.size()) - 1; }
  double segment_slope(int k) const {
    return (corner_cost[k + 1] - corner_cost[k]) / (corner_mw[k + 1] - corner_mw[k]);
  }
  double period_cost(double mw) const;
};

/// A unit's limits and cost in one period. The curve reaches from its minimum to its maximum, and
/// the start and stop limits are at most that.
struct Bid : CostCurve {
  double min_mw = 0;
  double max_mw = 0;
  double startup_limit = 0;
  double shutdown_limit = 0;
  double shutdown_reserve_limit = 0;
  /// Least output in a run's first period, and in its last: `min_mw` or more.
  double startup_min = 0;
  double shutdown_min = 0;

  auto operator<=>(const Bid&) const = default;

  double range() const { return max_mw - min_mw; }
};

/// Everything about a unit but its name and history. Its own `Bid` has the loosest limits of any
/// period, and its ramps are at most that range.
struct Design : Bid, Ties {
  int min_up = 1;
  int min_down = 1;
  int max_up = 0;  ///< 0 for no limit.
  double ramp_up = 0;
  double ramp_down = 0;
  /// Empty unless they vary. Each period's are from the period before.
  Series ramp_up_by_period;
  Series ramp_down_by_period;
  /// For a start in period 0, which may be allowed more than a later one.
  double first_startup_limit = 0;
  Series shutdown_cost{0};  ///< One for all periods, or one for each.
  /// Hottest first; the first applies from 0 periods off.
  std::vector<StartTier> start_tiers;
  /// Empty, or the states that must-run and fixed commitments demand.
  Commitment fixed;
  /// Empty if every period is the same.
  std::vector<Bid> by_period;
  /// False if only the cost changes from period to period.
  bool limits_vary = false;
  bool reserve_uses_ramp_down = false;
  /// Output in the periods off that are nearest to a start, and to a stop.
  Series startup_curve;
  Series shutdown_curve;
  /// What it burns while on, in place of a cost. It has no corners unless a limit counts it.
  CostCurve fuel;
  /// By period: the most reserve that it gives while off. Empty without such an offer.
  Series offline_mw;
  /// Whether it gives that only once it is free to start, and how many periods after a stop that
  /// is.
  bool waits_for_offline = false;
  int rest = 0;

  auto operator<=>(const Design&) const = default;

  const Bid& at(int t) const { return by_period.empty() ? *this : by_period[t]; }
  double start_limit(int t) const { return t == 0 ? first_startup_limit : at(t).startup_limit; }
  bool can_start(int t) const { return start_limit(t) >= at(t).startup_min; }
  /// Whether period t may be the first one off, after a run within the horizon.
  bool can_stop(int t) const {
    return t == 0 || at(t - 1).shutdown_limit >= at(t - 1).shutdown_min;
  }
  /// It has a rule that the pricing leaves out; see model/relaxed_rules.hpp.
  bool has_relaxed_rule() const { return max_up > 0; }
  bool has_floors() const;
  bool has_curves() const { return !startup_curve.empty() || !shutdown_curve.empty(); }
  bool holds_headroom() const { return !offers.empty() && offers.front().room == Room::up; }

  double ramp_up_at(int t) const {
    return ramp_up_by_period.empty() ? ramp_up : ramp_up_by_period[t];
  }
  double ramp_down_at(int t) const {
    return ramp_down_by_period.empty() ? ramp_down : ramp_down_by_period[t];
  }
  /// The most that output can rise, or fall, from period `from` to the later period `to`.
  double most_rise(int from, int to) const;
  double most_fall(int from, int to) const;
  bool ramps_vary() const { return !ramp_up_by_period.empty() || !ramp_down_by_period.empty(); }
  bool ramps_bind() const { return ramp_up < range() || ramp_down < range() || ramps_vary(); }

  size_t tier_after(double periods_off) const;
  /// Of a start whose first period on is t, and of a stop whose first period off is t.
  double start_cost(double periods_off, int t) const {
    return start_tiers[tier_after(periods_off)].cost_at(t);
  }
  double stop_cost(int t) const { return in_period(shutdown_cost, t); }
  double dearest_start(int t) const;
  double most_curve_output() const;
  double most_output() const { return std::max(max_mw, most_curve_output()); }
  /// In one period, with a start.
  double most_fuel() const;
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
  int run_left = 0;  ///< With a longest run: the periods that the opening run may last.

  auto operator<=>(const History&) const = default;
};

/// How a plant with bands may pass from mode to mode. A unit that names no modes has one.
struct Moves {
  /// By mode before and after, with `off()` as the last. Infinite where it is not allowed.
  Table costs;
  std::vector<int> stay;  ///< By mode: its least periods.
  Table fuel_charge;      ///< By mode: what a unit of a start's fuel costs, in one period or each.
  int initial = none;     ///< The mode before period 0, or `off()`; `none` if any suits.
  int hold = 0;           ///< The opening periods that must keep it.

  int modes() const { return static_cast<int>(stay.size()); }
  int off() const { return modes(); }
  double cost(int from, int to) const { return from == none ? 0 : costs[from][to]; }
};

struct Plant {
  /// With bands, it is a relaxation of them all, whose starts pay for no fuel.
  Design design;
  History history;
  /// The convex parts of what it can do while on: each mode's outputs, split at forbidden zones and
  /// where the cost bends down. Each is the plant as it is in that mode, with the same offers in
  /// the same order, and with curves of cost that reach over the band alone. Such a curve has no
  /// corners in a period in which the band is closed. Empty for a plant that is one such part.
  std::vector<Plant> bands;
  Moves moves;
  int mode = none;  ///< Of a band.

  /// The band of a state, or else the plant itself.
  const Plant& in(std::int8_t state) const {
    return state >= first_band ? bands[state - first_band] : *this;
  }
  /// Of a plant with bands.
  int mode_of(std::int8_t state) const { return state == 0 ? moves.off() : in(state).mode; }
  /// True if the band is open in period t, and the restriction allows it.
  bool may_be_in(std::int8_t state, int t, std::int8_t rule) const;
  bool ramps_bind() const;
  /// No model counts it together with others.
  bool stands_alone() const { return !bands.empty() || design.has_relaxed_rule(); }

  /// The opening periods in which it is off, but gives no reserve.
  int resting_periods() const {
    return design.waits_for_offline && history.state == InitialState::off ? history.hold : 0;
  }
};

/// Leaves its ties for the caller to set.
Plant make_plant(const Unit& unit, const Case& input);

/// By period, as far as it goes: what is left of the shut-down curve of a stop before the horizon.
Series leftover_output(const Unit& unit, const Case& input);

/// What a plant's history, its fixed states and a restriction (which may be empty) demand of each
/// period of `forced`: on, off, `undecided`, or `impossible` where they disagree.
void find_forced_states(const Plant& plant, const Commitment& rule, Commitment& forced);

}  // namespace ucsolve
