// The data of a unit-commitment problem. The fields are those of the case file (docs/formats.md).
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace ucsolve {

inline constexpr double no_limit = std::numeric_limits<double>::infinity();

/// A corner of a convex piecewise-linear cost curve.
struct CostPoint {
  double mw = 0;
  double cost_per_h = 0;
  bool operator==(const CostPoint&) const = default;
};

/// What a start costs after at least `after_h` hours off.
struct StartupCost {
  double after_h = 0;
  double cost = 0;
  bool operator==(const StartupCost&) const = default;
};

enum class InitialState {
  /// No history: the first period has no ramp rule and no start or stop cost, the state it opens
  /// in may end at any time, and a unit that opens off starts cold.
  free,
  on,
  off,
};

/// Where a unit stands just before the first period.
struct Initial {
  InitialState state = InitialState::free;
  double hours = 0;  ///< Time spent in that state.
  double mw = 0;     ///< Output, if it is on.
};

/// A thermal unit.
struct Unit {
  std::string name;
  double min_mw = 0;
  double max_mw = 0;
  /// Both are rounded up to whole periods, and to at least one. Nothing is owed past the horizon.
  double min_up_h = 0;
  double min_down_h = 0;
  /// Between two periods that are both on. Reserve uses ramp-up room.
  double ramp_up_mw_per_h = no_limit;
  double ramp_down_mw_per_h = no_limit;
  /// Most output plus reserve in the first period of a run.
  double startup_limit_mw = no_limit;
  /// Most output in the last period of a run.
  double shutdown_limit_mw = no_limit;
  /// Most output plus reserve in the last period of a run; `shutdown_limit_mw` when not set.
  std::optional<double> shutdown_limit_with_reserve_mw;
  /// Hottest first. The last entry whose time has passed applies, else the first; none costs 0.
  std::vector<StartupCost> startup_cost;
  double shutdown_cost = 0;
  bool must_run = false;
  /// Convex, in rising order of output, and reaching from `min_mw` to `max_mw`.
  std::vector<CostPoint> cost;
  Initial initial;
};

/// A source that costs nothing, gives no reserve and may be set anywhere between two series.
struct Renewable {
  std::string name;
  std::vector<double> min_mw;
  std::vector<double> max_mw;
};

/// Every series has one value a period.
struct Case {
  std::string name;
  int periods = 0;
  double period_minutes = 60;
  std::vector<double> load_mw;
  /// Spinning reserve that the thermal units must hold. Empty for none.
  std::vector<double> reserve_mw;
  /// The online units' `max_mw` add up to at least (1 + margin) x load. Empty for no such rule.
  std::vector<double> capacity_margin;
  std::vector<Unit> units;
  std::vector<Renewable> renewables;
};

}  // namespace ucsolve
