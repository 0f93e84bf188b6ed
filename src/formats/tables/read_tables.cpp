// From a folder's files to records.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "formats/tables/folder.hpp"
#include "formats/tables/period_tables.hpp"
#include "formats/tables/timeline.hpp"

namespace ucsolve {
namespace {

namespace fs = std::filesystem;

using Matches = std::vector<std::optional<ColumnMatch>>;

// Of several columns that could be a thing's name or its bus, the most telling is taken.
Matches match_header(const Sheet& sheet, const Kind& kind) {
  Matches matches;
  std::map<std::string, size_t> taken;
  for (size_t column = 0; column < sheet.header().size(); ++column) {
    std::optional<ColumnMatch>& match =
        matches.emplace_back(match_column(sheet.header()[column], kind.columns));
    if (!match) sheet.warn_unknown(column, keys_of(kind.columns));
    if (!match || taken.try_emplace(match->key, column).second) continue;
    size_t& other = taken[match->key];
    const size_t other_rank = matches[other].value_or(*match).rank;
    if (match->holds != Holds::text || match->rank == other_rank) {
      sheet.fault(fmt::format(R"(the columns "{}" and "{}" both give {}; keep one.)",
                              sheet.header()[other], sheet.header()[column], match->key));
    }
    matches[match->rank < other_rank ? std::exchange(other, column) : column].reset();
  }
  std::vector<std::string_view> needed{"name"};
  if (kind.key == "units") needed = {"name", "min_mw", "max_mw"};
  if (kind.key == "lines") needed = {"from", "to", "reactance_pu"};
  for (const std::string_view key : needed) {
    if (!taken.contains(std::string(key)) && !sheet.rows().empty())
      sheet.fault(fmt::format("no column gives {}; add one of that name to the header row.", key));
  }
  return matches;
}

bool ends_with_total(const std::vector<TableRecord>& things) {
  const std::string name = things.size() < 3 ? "" : folded(things.back().name);
  if (name != "total" && name != "totals" && name != "grandtotal" && name != "sum") return false;
  return std::any_of(
      things.back().numbers.begin(), things.back().numbers.end(), [&](const auto& cell) {
        double sum = 0;
        for (const TableRecord& thing : things)
          sum += thing.has(cell.first) ? thing.at(cell.first) : 0;
        return sum != 0 && std::abs(sum - 2 * cell.second.front()) < 1e-4 * std::abs(sum);
      });
}

class FolderReader {
 public:
  FolderReader(const fs::path& folder, Findings& findings)
      : folder_(folder), findings_(findings), files_(table_files(folder)) {}

  TableCase run() {
    for (const fs::path& file : files_[""]) {
      record(
          findings_.warnings,
          fmt::format(
              "{}: its name is that of no table, so it is ignored; the tables are units, load, "
              "buses, lines, renewables, storage, reserves, flexible_loads, series and settings.",
              file.string()));
    }
    for (const fs::path& file : one_file("settings")) read_settings(file);
    for (const char* table : {"units", "load"}) {
      if (files_[table].empty())
        record(
            findings_.faults,
            fmt::format("{}: there is no {}.csv; \"ucsolve init\" writes a folder to start from.",
                        folder_.string(), table));
    }
    for (const Kind& kind : all_kinds()) {
      for (const fs::path& file : kind.series_key.empty() ? one_file(kind.key) : files_[kind.key])
        open_kind(kind, file);
    }
    if (!findings_.faults.empty()) return {};
    PeriodTables by_period(tables_);
    for (const fs::path& file : one_file("load")) open_periods("load", file, load_columns());
    for (const fs::path& file : files_["series"]) open_periods("series", file, load_columns());
    share_marks();
    for (const Opened& table : opened_) {
      if (!table.matches.empty()) read_things(table);
    }
    // The load sets the periods for the rest, and series.csv may speak of anything.
    for (const std::string_view role :
         {"load", "renewables", "reserves", "flexible_loads", "series"}) {
      for (const Opened& table : opened_) {
        if (table.role == role && table.matches.empty() && findings_.faults.empty())
          by_period.read(role, table.sheet);
      }
    }
    return std::move(tables_);
  }

 private:
  struct Opened {
    std::string_view role;
    Sheet sheet;
    Matches matches;  // Empty for a table with a row for each period.
  };

  // A file with the table's own name wins over those that only contain it.
  std::vector<fs::path> one_file(std::string_view table) {
    std::vector<fs::path> files = files_[table];
    const auto others = std::stable_partition(
        files.begin(), files.end(),
        [&](const fs::path& file) { return folded(file.stem().string()) == folded(table); });
    if (files.size() > 1 && others != files.begin() + 1) {
      record(findings_.faults,
             fmt::format("{}: both {} and {} could be the table of {}; move one away.",
                         folder_.string(), files[0].filename().string(),
                         files[1].filename().string(), table));
      return {};
    }
    for (size_t k = 1; k < files.size(); ++k)
      record(findings_.warnings, fmt::format("{}: it is ignored, since {} is there.",
                                             files[k].string(), files[0].filename().string()));
    files.resize(std::min<size_t>(1, files.size()));
    return files;
  }

  // Each row is a name and a value. The header, if there is one, is "setting" and "value".
  void read_settings(const fs::path& file) {
    const auto is_header = [](const std::string& cell) {
      return folded(cell) == "setting" || folded(cell) == "value";
    };
    Sheet sheet(file, is_header, findings_);
    std::vector<CsvRow> rows = sheet.rows();
    if (std::none_of(sheet.header().begin(), sheet.header().end(), is_header) &&
        !sheet.header().empty())
      return sheet.fault("the header row must be: setting,value");
    sheet.require_no_overhang();
    const auto name_at =
        static_cast<size_t>(std::find_if(sheet.header().begin(), sheet.header().end(), is_header) -
                            sheet.header().begin());
    TableRecord& system = tables_.system;
    for (const CsvRow& row : rows) {
      const std::optional<ColumnMatch> match = match_column(row[name_at], setting_rows());
      if (!match)
        sheet.warn(fmt::format("the setting \"{}\" is not known and is ignored; the nearest is {}.",
                               excerpt(row[name_at]),
                               nearest_name(row[name_at], keys_of(setting_rows()))));
      if (match && system.has(match->key))
        sheet.fault(row, fmt::format("{} is given twice; keep one.", match->key));
      if (match) read_cell(sheet, row, name_at + 1, *match, system);
      if (match && match->key == "decimal_mark" && row[name_at + 1] != "point" &&
          row[name_at + 1] != "comma")
        sheet.fault(row, "decimal_mark must be point or comma.");
    }
  }

  std::string setting(const std::string& key) const {
    return tables_.system.texts.contains(key) ? tables_.system.texts.at(key) : "";
  }

  void open_periods(std::string_view role, const fs::path& file,
                    std::span<const ColumnSpec> columns) {
    const auto is_known = [&](const std::string& cell) {
      return is_time_column(cell) || match_column(cell, columns);
    };
    opened_.push_back({role, Sheet(file, is_known, findings_, setting("encoding")), {}});
    opened_.back().sheet.require_no_overhang();
  }

  void open_kind(const Kind& kind, const fs::path& file) {
    open_periods(kind.key, file, kind.columns);
    const std::vector<std::string>& header = opened_.back().sheet.header();
    const auto is_name = [&](const std::string& cell) {
      return match_column(cell, kind.columns).value_or(ColumnMatch()).key == "name";
    };
    const bool by_period =
        !kind.series_key.empty() && (std::any_of(header.begin(), header.end(), is_time_column) ||
                                     std::none_of(header.begin(), header.end(), is_name));
    if (!by_period) opened_.back().matches = match_header(opened_.back().sheet, kind);
    if (opened_.back().sheet.rows().empty())
      opened_.back().sheet.warn("it has no rows below a header.");
    if (header.empty()) opened_.pop_back();
  }

  // Tables with one separator were saved by one program, so one may show the others' decimal mark.
  void share_marks() {
    std::map<char, DecimalMarks> by_separator;
    for (auto& [role, sheet, matches] : opened_) {
      std::vector<size_t> columns;
      for (size_t column = 0; column < sheet.header().size(); ++column) {
        const bool is_number =
            matches.empty()
                ? !is_time_column(sheet.header()[column])
                : matches[column].value_or(ColumnMatch{"", Holds::text}).holds != Holds::text;
        if (is_number) columns.push_back(column);
      }
      const DecimalMarks own =
          sheet.learn_marks(setting("decimal_mark").empty() ? columns : std::vector<size_t>());
      DecimalMarks& shared = by_separator[sheet.separator()];
      shared = {shared.point || own.point || setting("decimal_mark") == "point",
                shared.comma || own.comma || setting("decimal_mark") == "comma"};
    }
    for (Opened& table : opened_) table.sheet.assume_marks(by_separator[table.sheet.separator()]);
  }

  static void read_cell(const Sheet& sheet, const CsvRow& row, size_t column,
                        const ColumnMatch& match, TableRecord& thing) {
    if (match.holds == Holds::text) {
      if (!row[column].empty()) thing.texts[match.key] = row[column];
    } else if (const double value = value_in(sheet, row, column, match); !std::isnan(value)) {
      thing.numbers[match.key] = {value};
    }
  }

  void read_things(const Opened& table) {
    std::vector<TableRecord>& things = tables_.things[table.role];
    std::map<std::string, int> parallel;
    for (const CsvRow& row : table.sheet.rows()) {
      TableRecord& thing = things.emplace_back(TableRecord{.place = table.sheet.place(row)});
      for (size_t column = 0; column < std::min(row.cells.size(), table.matches.size()); ++column) {
        if (const std::optional<ColumnMatch>& match = table.matches[column])
          read_cell(table.sheet, row, column, *match, thing);
      }
      // A note in a column that is not read makes no thing.
      if (thing.texts.empty() && thing.numbers.empty()) {
        things.pop_back();
        continue;
      }
      thing.name = thing.texts["name"];
      thing.texts.erase("name");
      if (thing.name.empty() && thing.has("from") && thing.has("to")) {
        thing.name = thing.texts["from"] + "-" + thing.texts["to"];
        if (const int count = ++parallel[thing.name]; count > 1)
          thing.name += fmt::format(" ({})", count);
      }
      if (thing.name.empty()) table.sheet.fault(row, "the name is empty.");
    }
    if (ends_with_total(things)) {
      table.sheet.warn(fmt::format("the last row, \"{}\", adds up the others and is left out.",
                                   things.back().name));
      things.pop_back();
    }
  }

  const fs::path& folder_;
  Findings& findings_;
  std::map<std::string_view, std::vector<fs::path>> files_;
  std::deque<Opened> opened_;
  TableCase tables_;
};

}  // namespace

TableCase read_tables(const fs::path& folder, Findings& findings) {
  return FolderReader(folder, findings).run();
}

}  // namespace ucsolve
