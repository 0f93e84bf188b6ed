#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace ucsolve {

/// One value a period.
struct UnitSchedule {
  std::vector<int> on;          ///< 0 or 1.
  std::vector<double> power;    ///< Total output in MW.
  std::vector<double> reserve;  ///< Spinning reserve in MW.
};

struct RenewableSchedule {
  std::vector<double> power;
};

/// In the order of the case's units and renewables.
struct Schedule {
  std::vector<UnitSchedule> units;
  std::vector<RenewableSchedule> renewables;
};

enum class Status {
  optimal,     ///< A schedule within the gap asked for.
  feasible,    ///< A schedule, but the gap was not reached.
  infeasible,  ///< No schedule exists.
  unknown,     ///< Stopped before any schedule was found.
};

enum class StoppedBy { gap, time, interrupt };

/// The word for it in a result file.
std::string_view name_of(Status status);
std::string_view name_of(StoppedBy cause);

struct Result {
  Status status = Status::unknown;
  StoppedBy stopped_by = StoppedBy::gap;
  /// From `solve`, it has passed `check`.
  std::optional<Schedule> schedule;
  /// The checker's cost of the schedule.
  std::optional<double> cost;
  /// No schedule costs less.
  std::optional<double> bound;
  /// (cost - bound) / |cost|.
  std::optional<double> gap;
  double seconds = 0;
  std::optional<double> first_schedule_seconds;
};

}  // namespace ucsolve
