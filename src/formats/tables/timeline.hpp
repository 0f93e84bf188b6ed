// The columns that say which period a row is: a number, a date, a time, or several of them.
#pragma once

#include "formats/tables/sheet.hpp"

namespace ucsolve {

bool is_time_column(const std::string& header);

/// Each is known only if the rows have dates or times.
struct Timeline {
  std::optional<double> period_minutes;
  /// Of the first row, since 1970.
  std::optional<double> first_minute;
};

/// Records a fault unless the rows follow one another in even steps. A sheet without such columns
/// is taken to be in order.
Timeline read_timeline(const Sheet& sheet);

}  // namespace ucsolve
