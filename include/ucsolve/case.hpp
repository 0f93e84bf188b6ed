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
  /// The start-up limit in the first period, where it is not the unit's usual one.
  std::optional<double> startup_limit_mw;
  double reserve_mw = 0;  ///< Held on top of `mw`, if it is on.
};

/// What may change from period to period in a thermal unit. `Unit` explains the fields.
struct UnitPeriod {
  double min_mw = 0;
  double max_mw = 0;
  double startup_limit_mw = no_limit;
  double shutdown_limit_mw = no_limit;
  std::optional<double> shutdown_limit_with_reserve_mw;
  std::vector<CostPoint> cost;
  bool operator==(const UnitPeriod&) const = default;
};

/// A thermal unit.
struct Unit {
  std::string name;
  double min_mw = 0;
  /// 0, below a positive `min_mw`, is an outage: the unit is off.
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
  /// Empty in a case without buses, here and in everything else that has one.
  std::string bus;
  /// The names of the reserves that it may give; all of them when not set.
  std::optional<std::vector<std::string>> reserves;
  /// For each period on, off or open. Empty for all open.
  std::vector<std::optional<bool>> commitment;
  /// If it is not empty, it has one entry a period, which replaces the fields of the same names.
  std::vector<UnitPeriod> by_period;
  /// A label such as "coal", for totals and colours, here and in renewables and stores. Empty for
  /// none.
  std::string kind;
  /// In $/MW²h. While it is on, the square of its output times this is paid on top of `cost`.
  double exact_quadratic_cost = 0;
};

/// A source that gives no reserve and may be set anywhere between two series.
struct Renewable {
  std::string name;
  std::vector<double> min_mw;
  std::vector<double> max_mw;
  std::vector<double> cost_per_mwh;  ///< Empty for 0.
  std::string bus;
  std::string kind;
};

/// A load that is served only as far as it pays. Its value is taken off the cost.
struct FlexibleLoad {
  std::string name;
  std::vector<double> max_mw;
  std::vector<double> value_per_mwh;
  std::string bus;
};

/// What a store may do in one period. Each rate is 0, or between its least and its most.
struct StoragePeriod {
  double min_level_mwh = 0;  ///< At the end of the period.
  double max_level_mwh = 0;
  double min_charge_mw = 0;
  double max_charge_mw = 0;
  double min_discharge_mw = 0;
  double max_discharge_mw = 0;
  double charge_efficiency = 1;
  double discharge_efficiency = 1;
  double loss_per_period = 0;  ///< The share of the level that is lost.
  double charge_cost_per_mwh = 0;
  double discharge_cost_per_mwh = 0;
  bool simultaneous = false;  ///< It may charge and discharge at once.
};

struct Storage {
  std::string name;
  double initial_level_mwh = 0;
  std::vector<StoragePeriod> by_period;
  std::string bus;
  std::string kind;
};

/// Spinning reserve that thermal units must hold. A MW counts towards one reserve only.
struct Reserve {
  std::string name;
  std::vector<double> mw;
  /// The price of falling short; when not set, that is not allowed.
  std::optional<double> shortfall_cost_per_mwh;
};

struct Bus {
  std::string name;
  std::vector<double> load_mw;
  /// Flow factors and the energy price refer to an island's first such bus, or else its first bus.
  bool reference = false;
};

/// A line of a DC network. Its flow, from `from` to `to`, is
/// base_mva x (the difference of the angles - the phase shift) / reactance.
struct Line {
  std::string name;
  std::string from;
  std::string to;
  double reactance_pu = 0;
  std::vector<double> limit_mw;          ///< Empty for no limit.
  std::vector<double> reverse_limit_mw;  ///< Empty for the same as `limit_mw`.
  /// In either direction, after an outage. Empty for the same as before it.
  std::vector<double> emergency_limit_mw;
  /// Paid once a period, on the worst excess with or without an outage. Empty for hard limits.
  std::vector<double> overload_cost_per_mwh;
  double phase_shift_deg = 0;
};

/// Every series has one value a period.
struct Case {
  std::string name;
  int periods = 0;
  double period_minutes = 60;
  /// Empty in a case with buses.
  std::vector<double> load_mw;
  std::vector<Reserve> reserves;
  /// The online units' `max_mw` add up to at least (1 + margin) x load. Empty for no such rule.
  std::vector<double> capacity_margin;
  std::vector<Unit> units;
  std::vector<Renewable> renewables;
  std::vector<FlexibleLoad> flexible_loads;
  std::vector<Storage> storage;
  /// The price of load that is not served. Empty if all of it must be.
  std::vector<double> shortage_cost_per_mwh;
  /// A unit must be able to come down from its output plus reserve to its next period's output.
  bool reserve_uses_ramp_down = false;

  std::vector<Bus> buses;
  std::vector<Line> lines;
  /// The names of the lines whose loss, one at a time and with no redispatch, must be withstood.
  std::vector<std::string> outages;
  double base_mva = 100;
  /// Flow factors, and outage factors, that are smaller than this count as 0.
  double flow_factor_cutoff = 0;
  double outage_factor_cutoff = 0;

  /// When period 1 begins, in ISO 8601, such as "2030-01-05T00:00" or "2030-01-05T00:00+01:00".
  /// Empty for none.
  std::string start_time;
};

/// Makes every line of a valid case an outage, but for those whose loss would split the grid.
/// Returns their names.
std::vector<std::string> study_all_outages(Case& input);

}  // namespace ucsolve
