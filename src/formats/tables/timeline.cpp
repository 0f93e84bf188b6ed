#include "formats/tables/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "files/moment.hpp"

namespace ucsolve {
namespace {

enum class TimePart { year, month, day, stamp, hour, minute, period };

std::optional<TimePart> time_part(const std::string& header) {
  static const std::map<std::string, TimePart, std::less<>> parts = [] {
    std::map<std::string, TimePart, std::less<>> all{{"year", TimePart::year},
                                                     {"month", TimePart::month},
                                                     {"day", TimePart::day},
                                                     {"minute", TimePart::minute}};
    for (const char* name :
         {"date", "time", "datetime", "dateandtime", "timestamp", "timestamputc", "timeutc",
          "datetimeutc", "utc", "snapshot", "starttime", "localtime", "datum", "zeit"})
      all[name] = TimePart::stamp;
    for (const char* name : {"hour", "hours", "hr", "h", "he", "hourending", "hourbeginning",
                             "hourofday", "timeh", "stunde", "heure"})
      all[name] = TimePart::hour;
    for (const char* name : {"period", "periods", "t", "interval", "step", "timestep", "timeperiod",
                             "settlementperiod"})
      all[name] = TimePart::period;
    return all;
  }();
  const auto part = parts.find(folded(header));
  return part == parts.end() ? std::nullopt : std::optional(part->second);
}

using TimeColumns = std::vector<std::pair<size_t, TimePart>>;

std::optional<Moment> moment_of(const Sheet& sheet, const CsvRow& row, const TimeColumns& columns) {
  Moment whole;
  std::map<TimePart, double> counts;
  for (const auto& [column, part] : columns) {
    const std::optional<Moment> cell = parse_moment(row[column], part != TimePart::hour);
    // A weekday's or a month's name says nothing that the order of the rows needs.
    if (!cell && part <= TimePart::day) continue;
    if (!cell) {
      sheet.fault(row, column, "but must be a period's number, a date or a time");
      return {};
    }
    if (!whole.day) whole.day = cell->day;
    if (!whole.minute) whole.minute = cell->minute;
    if (cell->count) counts[part] = *cell->count;
    if (cell->count && part >= TimePart::stamp && part != TimePart::minute &&
        (!whole.count || part == TimePart::hour))
      whole.count = cell->count;
  }
  if (!whole.day && counts.contains(TimePart::day) && counts.contains(TimePart::month) &&
      counts.contains(TimePart::year)) {
    const std::optional<int> day =
        day_number(counts[TimePart::year], counts[TimePart::month], counts[TimePart::day]);
    whole.day = {day, day};
  }
  if (!whole.minute && counts.contains(TimePart::hour) && counts.contains(TimePart::minute))
    whole.minute = 60 * counts[TimePart::hour] + counts[TimePart::minute];
  return whole;
}

// The rows as positions on one axis, which may go round.
struct RowAxis {
  std::vector<double> positions;  // NaN for a date that does not exist.
  double cycle = 0;
  double minutes_a_unit = 0;  // 0 if that is not known.
  bool is_dated = false;
};

RowAxis axis_of(const std::vector<Moment>& moments, size_t reading, bool counts_hours) {
  const auto all = [&](auto Moment::*part) {
    return std::all_of(moments.begin(), moments.end(),
                       [&](const Moment& m) { return (m.*part).has_value(); });
  };
  const bool timed = std::any_of(moments.begin(), moments.end(),
                                 [](const Moment& m) { return m.minute.has_value(); });
  const bool counted = !timed && all(&Moment::count);
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  bool restarts = false;
  for (const Moment& moment : moments) {
    restarts = restarts || moment.count.value_or(0) < most;
    least = std::min(least, moment.count.value_or(0));
    most = std::max(most, moment.count.value_or(0));
  }
  // A count that begins again at 0 or 1 is that of a day.
  const double a_day = counted && restarts && least <= 1 ? counts_hours ? 24 : most - least + 1 : 0;
  RowAxis axis{.is_dated = all(&Moment::day) && (!counted || a_day > 0)};
  axis.minutes_a_unit = !counted ? 1 : counts_hours ? 60 : axis.is_dated ? 1440 / a_day : 0;
  axis.cycle = axis.is_dated ? 0 : timed ? 1440 : a_day;
  for (const Moment& moment : moments) {
    const std::optional<int> day = axis.is_dated ? moment.day.value_or(DayReadings())[reading] : 0;
    axis.positions.push_back(!day      ? NAN
                             : counted ? *day * a_day + moment.count.value_or(0) - least
                                       : *day * 1440.0 + moment.minute.value_or(0));
  }
  return axis;
}

double step_before(const RowAxis& axis, size_t row) {
  const double step = axis.positions[row] - axis.positions[row - 1];
  return step < 0 ? step + axis.cycle : step;
}

// The first row that is not one step after the last; the number of rows if there is none.
size_t first_uneven(const RowAxis& axis) {
  for (size_t row = 0; row < axis.positions.size(); ++row) {
    if (std::isnan(axis.positions[row])) return row;
    if (row > 0 && !(step_before(axis, row) > 0 &&
                     std::abs(step_before(axis, row) - step_before(axis, 1)) < 1e-3))
      return row;
  }
  return axis.positions.size();
}

}  // namespace

bool is_time_column(const std::string& header) { return time_part(header).has_value(); }

Timeline read_timeline(const Sheet& sheet) {
  TimeColumns columns;
  for (size_t column = 0; column < sheet.header().size(); ++column) {
    if (const std::optional<TimePart> part = time_part(sheet.header()[column]))
      columns.emplace_back(column, *part);
  }
  std::vector<Moment> moments;
  for (const CsvRow& row : sheet.rows()) {
    const std::optional<Moment> moment = moment_of(sheet, row, columns);
    if (!moment) return {};
    moments.push_back(*moment);
  }
  const bool counts_hours = std::any_of(columns.begin(), columns.end(), [](const auto& column) {
    return column.second == TimePart::hour;
  });
  const std::array axes{axis_of(moments, 0, counts_hours), axis_of(moments, 1, counts_hours)};
  const std::array uneven{first_uneven(axes[0]), first_uneven(axes[1])};
  const size_t rows = moments.size();
  const RowAxis& axis = axes[uneven[1] > uneven[0] ? 1 : 0];
  const bool says_nothing = std::none_of(moments.begin(), moments.end(),
                                         [](const Moment& m) { return m.minute || m.count; }) &&
                            (rows < 2 || axis.positions[0] == axis.positions[1]);
  if (says_nothing || rows < 2) return {};
  if (const size_t row = std::max(uneven[0], uneven[1]); row < rows) {
    std::string shown;
    for (const auto& [column, part] : columns)
      shown += (shown.empty() ? "" : " ") + excerpt(sheet.rows()[row][column]);
    sheet.fault(
        sheet.rows()[row],
        fmt::format(
            "\"{}\" {}.", shown,
            std::isnan(axis.positions[row])
                ? "is no date"
                : "is not one period after the row before. Give each period once and in order; "
                  "where the clocks change, number the periods or add the UTC offset"));
    return {};
  }
  const bool two_readings = uneven[0] == uneven[1] && axes[0].positions != axes[1].positions;
  if (two_readings && step_before(axes[0], 1) != step_before(axes[1], 1))
    sheet.fault("its dates could have the day or the month first; write them as 2024-02-01.");
  Timeline timeline;
  if (axis.minutes_a_unit > 0)
    timeline.period_minutes = std::round(step_before(axis, 1) * axis.minutes_a_unit * 1e3) / 1e3;
  if (axis.is_dated && !two_readings)
    timeline.first_minute = axis.positions[0] * axis.minutes_a_unit;
  return timeline;
}

}  // namespace ucsolve
