#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "files/file.hpp"
#include "formats/tables/folder.hpp"
#include "formats/tables/replace.hpp"
#include "formats/tables/series_writer.hpp"
#include "formats/tables/timeline.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

// The keys in use, in the order of the kind's columns. Numbered ones stand in pairs: mw_1, cost_1,
// mw_2.
std::vector<std::string> used_keys(const Kind& kind, const std::vector<TableRecord>& things) {
  std::set<std::string> used{"name", "min_mw", "max_mw"};
  if (kind.key != "units") used = {"name"};
  if (kind.key == "buses") used.insert("reference");
  for (const TableRecord& thing : things) {
    for (const auto& [key, text] : thing.texts) used.insert(key);
    for (const auto& [key, values] : thing.numbers) {
      if (values.size() == 1) used.insert(key);
    }
  }
  std::vector<std::tuple<size_t, size_t, std::string, size_t, std::string>> ordered;
  for (const std::string& key : used) {
    const std::string number = key.substr(key.find_last_not_of("0123456789") + 1);
    const std::string pattern =
        key.substr(0, key.size() - number.size()) + (number.empty() ? "" : "#");
    const auto at = static_cast<size_t>(
        std::find_if(kind.columns.begin(), kind.columns.end(),
                     [&](const ColumnSpec& column) { return column.key == pattern; }) -
        kind.columns.begin());
    ordered.emplace_back(!number.empty() && kind.columns[at - 1].key.ends_with('#') ? at - 1 : at,
                         number.size(), number, at, key);
  }
  std::sort(ordered.begin(), ordered.end());
  std::vector<std::string> keys;
  keys.reserve(ordered.size());
  for (const auto& entry : ordered) keys.push_back(std::get<4>(entry));
  return keys;
}

std::string things_text(const Kind& kind, const std::vector<TableRecord>& things) {
  const std::vector<std::string> keys = used_keys(kind, things);
  CsvWriter writer;
  for (const std::string& key : keys) writer.text(key);
  writer.end_row();
  for (const TableRecord& thing : things) {
    for (const std::string& key : keys) {
      const auto numbers = thing.numbers.find(key);
      if (numbers != thing.numbers.end() && numbers->second.size() == 1) {
        writer.number(numbers->second.front());
      } else {
        writer.text(key == "name"               ? thing.name
                    : thing.texts.contains(key) ? thing.texts.at(key)
                                                : "");
      }
    }
    writer.end_row();
  }
  return writer.str();
}

// A name that would be read as another column's cannot head one.
bool can_head_a_column(const std::string& name) {
  return !is_time_column(name) && !match_column(name, kind_of("load")) &&
         !match_column(name, kind_of("renewables")) && name.find(':') == std::string::npos;
}

// Times in cells are read to the second, and with four digits for the year.
bool has_plain_times(const Case& input) {
  const std::string first = period_time(input, 0);
  return first >= "1900" && first.find('.') == std::string::npos &&
         std::fmod(input.period_minutes, 0.25) == 0;
}

FolderFiles case_files(const Case& input) {
  const TableCase tables = records_of(input);
  FolderFiles files{{"columns.csv", std::nullopt}};
  SeriesWriter load = has_plain_times(input) ? SeriesWriter(input) : SeriesWriter(input.periods);
  SeriesWriter output = load;
  SeriesWriter others = load;
  CsvWriter settings;
  settings.text("setting").text("value").end_row();
  for (const auto& [key, text] : tables.system.texts) settings.text(key).text(text).end_row();
  for (const auto& [key, values] : tables.system.numbers) {
    if (values.size() > 1 || key == "load_mw") load.add(key, values);
    if (values.size() == 1 && key != "load_mw") settings.text(key).number(values.front()).end_row();
  }
  for (const auto& [kind, things] : tables.things) {
    files[fmt::format("{}.csv", kind)] = things_text(kind_of(kind), things);
    // A thing called Total is no sum of the rows above it.
    if (std::any_of(things.begin(), things.end(),
                    [](const TableRecord& thing) { return is_called_total(thing.name); }))
      files["columns.csv"] = files["columns.csv"].value_or("file,column,means\n") +
                             fmt::format("{}.csv,name=*,keep\n", kind);
    for (const TableRecord& thing : things) {
      for (const auto& [key, values] : thing.numbers) {
        if (values.size() == 1) continue;
        SeriesWriter* own = kind == "buses"                           ? &load
                            : kind == "renewables" && key == "max_mw" ? &output
                                                                      : nullptr;
        if (own && can_head_a_column(thing.name)) {
          own->add(thing.name, values);
        } else {
          others.add(fmt::format("{}:{}:{}", kind, thing.name, key), values);
        }
      }
    }
  }
  files["settings.csv"] = settings.str();
  files["load.csv"] = load.str();
  // A table of an earlier case that this one lacks must go.
  files["renewable_output.csv"] = output.empty() ? std::nullopt : std::optional(output.str());
  files["series.csv"] = others.empty() ? std::nullopt : std::optional(others.str());
  for (const Kind& kind : all_kinds()) files.try_emplace(fmt::format("{}.csv", kind.key));
  return files;
}

// Any other table there would be read with the new ones, and so make another case of them.
void require_no_tables_but(const std::filesystem::path& folder, const FolderFiles& replaced) {
  std::error_code ignored;
  if (!std::filesystem::is_directory(folder, ignored)) return;
  for (const auto& [table, paths] : table_files(folder)) {
    for (const std::string& file : paths) {
      if (!table.empty() && table != "fuels" && !replaced.contains(file))
        throw InputError(
            fmt::format("{}: the folder holds the table {} already; give another folder.",
                        folder.string(), file));
    }
  }
}

// Writing the case that it holds would change nothing.
bool is_as_written(const std::filesystem::path& folder) {
  try {
    const FolderFiles files = case_files(read_case(folder));
    return std::all_of(files.begin(), files.end(), [&](const auto& file) {
      return bytes_of(folder / file.first) == file.second.value_or("");
    });
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

std::vector<std::string> save_case_tables(const std::filesystem::path& folder, const Case& input) {
  validate(input);
  const FolderFiles files = case_files(input);
  require_no_tables_but(folder, files);
  std::optional<bool> is_own;
  Replaced replaced = replace_tables(folder, files, [&](const std::filesystem::path&) {
    if (!is_own) is_own = is_as_written(folder);
    return *is_own;
  });
  if (!replaced.own.empty())
    replaced.kept.push_back(
        fmt::format("{}: the tables of an earlier case are replaced or removed: {}.",
                    folder.string(), fmt::join(replaced.own, ", ")));
  return replaced.kept;
}

void write_case_tables(const std::filesystem::path& folder, const Case& input) {
  save_case_tables(folder, input);
}

void write_starter_tables(const std::filesystem::path& folder) {
  require_no_tables_but(folder, {});
  SeriesWriter load(24);
  load.add("load_mw", {430, 405, 390, 385, 395, 440, 530, 620, 680, 700, 710, 705,
                       695, 690, 690, 705, 760, 820, 835, 790, 720, 640, 550, 475});
  load.add("reserve_mw", std::vector<double>(24, 50));
  SeriesWriter output(24);
  output.add("Wind farm", {120, 125, 130, 125, 115, 100, 85, 70, 60, 55, 50,  50,
                           55,  60,  60,  55,  45,  40,  45, 60, 80, 95, 110, 115});
  write_folder(folder, {{"load.csv", load.str()},
                        {"renewable_output.csv", output.str()},
                        {"settings.csv", "setting,value\nperiod_minutes,60\n"},
                        {"storage.csv",
                         "name,max_level_mwh,max_charge_mw,max_discharge_mw,charge_efficiency,"
                         "initial_level_mwh,final_min_level_mwh\n"
                         "Battery,120,40,40,0.88,60,60\n"},
                        {"units.csv",
                         "name,count,min_mw,max_mw,min_up_h,min_down_h,ramp_mw_per_h,startup_cost,"
                         "cost_constant,cost_linear,initial_state,initial_h,initial_mw\n"
                         "Coal 1,,120,300,8,8,80,9000,900,22,on,24,190\n"
                         "Coal 2,,80,200,6,6,60,6000,700,25,on,24,120\n"
                         "Gas,,90,250,4,3,150,3500,1100,38,off,10,\n"
                         "Peaker,3,10,50,1,1,,300,250,85,off,24,\n"}});
}

}  // namespace ucsolve
