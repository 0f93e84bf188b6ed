#include "formats/tables/period_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>
#include <utility>

namespace ucsolve {
namespace {

// Finds a thing by a header: its name, or failing that the same in another letter case or spacing,
// or with "MW" behind it.
class RecordIndex {
 public:
  explicit RecordIndex(const std::vector<TableRecord>& things) {
    for (size_t at = 0; at < things.size(); ++at) {
      exact_.emplace(things[at].name, at);
      for (const char* measure : {"", "mw"}) {
        const auto [entry, is_new] = loose_.emplace(folded(things[at].name) + measure, at);
        if (!is_new) entry->second.reset();
      }
    }
  }

  std::optional<size_t> find(const std::string& header) const {
    if (const auto entry = exact_.find(header); entry != exact_.end()) return entry->second;
    const auto entry = loose_.find(folded(header));
    return entry == loose_.end() || header.empty() ? std::nullopt : entry->second;
  }

 private:
  std::unordered_map<std::string, size_t> exact_;
  std::unordered_map<std::string, std::optional<size_t>> loose_;
};

// Those that have a name, are not of time, and are the first of that name.
std::vector<size_t> value_columns(const Sheet& sheet) {
  std::vector<size_t> columns;
  std::set<std::string_view> seen;
  for (size_t column = 0; column < sheet.header().size(); ++column) {
    const std::string& name = sheet.header()[column];
    if (name.empty() || is_time_column(name)) continue;
    if (!seen.insert(name).second)
      sheet.fault(fmt::format("the column \"{}\" is given twice; keep one.", excerpt(name)));
    columns.push_back(column);
  }
  return columns;
}

std::vector<std::string_view> names_in(const std::vector<TableRecord>& things,
                                       std::vector<std::string_view> more) {
  for (const TableRecord& thing : things) more.emplace_back(thing.name);
  return more;
}

}  // namespace

double value_in(const Sheet& sheet, const CsvRow& row, size_t column, const ColumnMatch& match) {
  if (match.holds == Holds::flag) return sheet.flag(row, column);
  if (!row[column].ends_with('%')) return sheet.number(row, column) * match.scale;
  if (match.holds != Holds::share)
    sheet.fault(row, column, "but must be a plain number, not a percentage");
  return sheet.number(row, column);
}

void PeriodTables::read(std::string_view role, const Sheet& sheet) {
  if (role == "load") {
    if (set_periods(sheet)) read_load(sheet);
  } else if (has_same_periods(sheet)) {
    role == "series" ? read_any_series(sheet) : read_main_series(kind_of(role), sheet);
  }
}

bool PeriodTables::set_periods(const Sheet& sheet) {
  TableRecord& system = tables_.system;
  system.place = load_file_ = sheet.file().string();
  timeline_ = read_timeline(sheet);
  rows_ = sheet.rows().size();
  const double first = system.has("first_period") ? system.at("first_period") : 1;
  const double periods =
      system.has("periods") ? system.at("periods") : static_cast<double>(rows_) - first + 1;
  if (first < 1 || periods < 1 || first != std::floor(first) || periods != std::floor(periods) ||
      first + periods - 1 > static_cast<double>(rows_)) {
    sheet.fault(
        rows_ == 0
            ? "it has no rows below its header, which must name a column load_mw or period."
            : fmt::format("it has {} periods, but the settings ask for {} from period {} on.",
                          rows_, periods, first));
    return false;
  }
  first_ = static_cast<size_t>(first) - 1;
  tables_.periods = static_cast<int>(periods);
  for (const char* key : {"first_period", "periods"}) system.numbers.erase(key);
  if (!timeline_.period_minutes) return true;
  if (std::abs(system.at("period_minutes") - *timeline_.period_minutes) > 0.02) {
    sheet.fault(fmt::format("its rows are {} minutes apart, but the setting period_minutes is {}.",
                            *timeline_.period_minutes, system.at("period_minutes")));
  }
  system.numbers.try_emplace("period_minutes", 1, *timeline_.period_minutes);
  return true;
}

bool PeriodTables::has_same_periods(const Sheet& sheet) const {
  const Timeline own = read_timeline(sheet);
  if (own.first_minute && timeline_.first_minute && own.first_minute != timeline_.first_minute)
    sheet.fault(fmt::format("it begins {:g} h after {}; the tables must have the same periods.",
                            (*own.first_minute - *timeline_.first_minute) / 60, load_file_));
  if (own.period_minutes && timeline_.period_minutes &&
      own.period_minutes != timeline_.period_minutes)
    sheet.fault(fmt::format("its rows are {} minutes apart, but those of {} are {}.",
                            *own.period_minutes, load_file_, *timeline_.period_minutes));
  if (sheet.rows().size() != rows_)
    sheet.fault(
        fmt::format("it has {} periods, but {} has {}.", sheet.rows().size(), load_file_, rows_));
  return sheet.rows().size() == rows_;
}

std::vector<double> PeriodTables::chosen(const Sheet& sheet, size_t column,
                                         const ColumnMatch& match, bool needs_all) const {
  std::vector<double> values;
  for (const CsvRow& row : std::span(sheet.rows()).subspan(first_, tables_.periods)) {
    if (needs_all) sheet.require_value(row, column);
    values.push_back(value_in(sheet, row, column, match));
  }
  return values;
}

void PeriodTables::add_buses_of_lines() {
  std::set<std::string> seen;
  for (const TableRecord& line : tables_.things["lines"]) {
    for (const auto& [key, bus] : line.texts) {
      if (seen.insert(bus).second) tables_.things["buses"].push_back({bus, line.place, {}, {}});
    }
  }
}

// The buses of an area, or all if it is empty, take the load in proportion to their own load_mw.
void PeriodTables::share_load(const Sheet& sheet, const std::string& area,
                              const std::vector<double>& load) {
  std::vector<TableRecord*> sharers;
  double total = 0;
  for (TableRecord& bus : tables_.things["buses"]) {
    if (!bus.has("load_mw") || !(area.empty() || (bus.has("area") && bus.texts["area"] == area)))
      continue;
    sharers.push_back(&bus);
    total += bus.at("load_mw");
    if (bus.numbers["load_mw"].size() > 1)
      return sheet.fault(
          fmt::format("two columns give the load of bus \"{}\"; keep one.", bus.name));
  }
  if (!(total > 0))
    return sheet.fault(
        "it has one load for several buses, so the table of buses needs a column load_mw to share "
        "it by. Or give each bus a column here.");
  if (static_cast<double>(tables_.things["buses"].size()) * tables_.periods > most_unit_periods)
    return sheet.fault(
        fmt::format("its periods times the buses are past the limit of {}.", most_unit_periods));
  for (TableRecord* bus : sharers) {
    const double share = bus->at("load_mw") / total;
    for (double& mw : bus->numbers["load_mw"] = load) mw *= share;
  }
}

void PeriodTables::read_load(const Sheet& sheet) {
  std::vector<TableRecord>& buses = tables_.things["buses"];
  if (buses.empty()) add_buses_of_lines();
  std::set<std::string> area_names;
  for (TableRecord& bus : buses) {
    if (bus.has("area")) area_names.insert(bus.texts["area"]);
  }
  std::vector<TableRecord> areas;
  areas.reserve(area_names.size());
  for (const std::string& name : area_names) areas.push_back({name, "", {}, {}});
  const RecordIndex bus_index(buses);
  const RecordIndex area_index(areas);

  std::set<size_t> given;
  bool has_load = false;
  bool has_unknown = false;
  for (const size_t column : value_columns(sheet)) {
    const std::string& name = sheet.header()[column];
    const std::optional<ColumnMatch> match = match_column(name, load_columns());
    const std::optional<size_t> bus = bus_index.find(name);
    const std::optional<size_t> area = area_index.find(name);
    if (!match && !bus && !area) {
      sheet.warn_unknown(column, names_in(buses, keys_of(load_columns())));
      has_unknown = true;
      continue;
    }
    std::vector<double> values = chosen(sheet, column, match.value_or(ColumnMatch()), true);
    has_load = has_load || !match || match->key == "load_mw";
    if (match && (match->key != "load_mw" || buses.empty())) {
      if (!tables_.system.numbers.emplace(match->key, std::move(values)).second)
        sheet.fault(
            fmt::format("{} is given twice, here or in the settings; keep one.", match->key));
    } else if (!match && bus) {
      if (!given.insert(*bus).second)
        sheet.fault(
            fmt::format("two columns give the load of bus \"{}\"; keep one.", buses[*bus].name));
      buses[*bus].numbers["load_mw"] = std::move(values);
    } else {
      share_load(sheet, match ? "" : areas[area.value_or(0)].name, values);
    }
  }
  if (!has_load && (buses.empty() || has_unknown))
    sheet.fault(
        buses.empty()
            ? "no column gives the load; call it load_mw."
            : "no column gives a load; call each by its bus or area, or call the total load_mw.");
}

// A renewable may also have its row among the units, as in RTS-GMLC, and then takes its bus from
// there.
void PeriodTables::read_main_series(const Kind& kind, const Sheet& sheet) {
  std::vector<TableRecord>& things = tables_.things[kind.key];
  std::vector<TableRecord>& units = tables_.things["units"];
  const RecordIndex index(things);
  const RecordIndex unit_index(units);
  for (const size_t column : value_columns(sheet)) {
    const std::string& name = sheet.header()[column];
    const std::optional<size_t> at = index.find(name);
    TableRecord& thing =
        at ? things[*at] : things.emplace_back(TableRecord{name, sheet.file().string(), {}, {}});
    std::vector<double>& series = thing.numbers[std::string(kind.series_key)];
    if (series.size() > 1)
      sheet.fault(fmt::format("\"{}\" has its series from another column or table too; keep one.",
                              excerpt(name)));
    series = chosen(sheet, column, {}, true);
    const std::optional<size_t> unit =
        at || kind.key != "renewables" ? std::nullopt : unit_index.find(name);
    if (!unit || units[*unit].name.empty()) continue;
    thing.name = std::exchange(units[*unit].name, "");
    if (units[*unit].has("bus")) thing.texts["bus"] = units[*unit].texts["bus"];
    sheet.warn(fmt::format(
        "\"{}\" is a renewable with this output, and takes only its bus from the table of units.",
        thing.name));
  }
  std::erase_if(units, [](const TableRecord& unit) { return unit.name.empty(); });
}

// Each header is TABLE:NAME:COLUMN.
void PeriodTables::read_any_series(const Sheet& sheet) {
  std::map<std::string_view, RecordIndex> indices;
  for (const Kind& kind : all_kinds()) indices.emplace(kind.key, tables_.things[kind.key]);
  for (const size_t column : value_columns(sheet)) {
    const std::string& name = sheet.header()[column];
    const size_t first = name.find(':');
    const size_t last = name.rfind(':');
    const auto kinds = all_kinds();
    const auto kind = std::find_if(kinds.begin(), kinds.end(), [&](const Kind& k) {
      return folded(k.key) == folded(name.substr(0, first));
    });
    const bool has_form = kind != kinds.end() && first != last;
    const std::optional<size_t> at =
        has_form ? indices.at(kind->key).find(name.substr(first + 1, last - first - 1))
                 : std::nullopt;
    const std::optional<ColumnMatch> match =
        has_form ? match_column(name.substr(last + 1), kind->columns) : std::nullopt;
    if (at && match && match->holds != Holds::text) {
      tables_.things[kind->key][*at].numbers[match->key] = chosen(sheet, column, *match, false);
    } else {
      sheet.fault(
          fmt::format("the column \"{}\" must name a table, one of its rows and a column of "
                      "numbers, as in units:Coal 2:max_mw.",
                      excerpt(name)));
    }
  }
}

}  // namespace ucsolve
