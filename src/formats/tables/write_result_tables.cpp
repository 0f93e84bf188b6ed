#include <fmt/format.h>

#include <cmath>

#include "case/layout.hpp"
#include "files/file.hpp"
#include "formats/tables/replace.hpp"
#include "formats/tables/series_writer.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

// Six decimals are well within the checker's tolerances.
template <class Item, class Read>
void add_series(SeriesWriter& table, const std::vector<std::string>& names,
                const std::vector<Item>& items, const Read& read) {
  if (!items.empty() && items.size() != names.size())
    throw std::length_error("the result does not belong to the case");
  for (size_t i = 0; i < items.size(); ++i) {
    const auto& series = std::invoke(read, items[i]);
    std::vector<double> values(series.begin(), series.end());
    for (double& value : values) value = std::round(value * 1e6) / 1e6;
    table.add(names[i], std::move(values));
  }
}

std::string summary_table(const Case& input, const Result& result) {
  CsvWriter table;
  table.text("item").text("value").end_row();
  table.text("case").text(input.name).end_row();
  table.text("status").text(name_of(result.status)).end_row();
  table.text("stopped_by").text(name_of(result.stopped_by)).end_row();
  for (const auto& [item, value] : {std::pair{"cost", result.cost},
                                    {"bound", result.bound},
                                    {"gap", result.gap},
                                    {"seconds", result.seconds}})
    table.text(item).number(value.value_or(NAN)).end_row();
  return table.str();
}

// The first cells of a header, and of a row.
CsvWriter& add_period(CsvWriter& table, const Case& input) {
  table.text("period");
  return input.start_time.empty() ? table : table.text("time");
}

CsvWriter& add_period(CsvWriter& table, const Case& input, int period) {
  table.number(period);
  return input.start_time.empty() ? table
                                  : table.text(period > 0 ? time_cell(input, period - 1) : "");
}

std::optional<std::string> penalty_table(const Case& input, const Result& result) {
  CsvWriter table;
  add_period(table, input)
      .text("rule")
      .text("where")
      .text("outage")
      .text("mw")
      .text("cost")
      .end_row();
  for (const Penalty& penalty : result.penalties)
    add_period(table, input, penalty.period)
        .text(name_of(penalty.rule))
        .text(penalty.where)
        .text(penalty.outage)
        .number(penalty.mw)
        .number(penalty.cost)
        .end_row();
  return result.penalties.empty() ? std::nullopt : std::optional(table.str());
}

std::optional<std::string> diagnosis_table(const Case& input, const Result& result) {
  CsvWriter table;
  add_period(table, input).text("rule").text("where").text("mw").text("text").end_row();
  for (const Reason& reason : result.diagnosis)
    add_period(table, input, reason.period)
        .text(reason.rule)
        .text(reason.where)
        .number(reason.mw)
        .text(reason.text)
        .end_row();
  return result.diagnosis.empty() ? std::nullopt : std::optional(table.str());
}

FolderFiles result_files(const Case& input, const Result& result) {
  FolderFiles files{{"summary.csv", summary_table(input, result)},
                    {"penalties.csv", penalty_table(input, result)},
                    {"diagnosis.csv", diagnosis_table(input, result)}};
  const auto table = [&](const char* file, const std::vector<std::string>& names, const auto& items,
                         const auto& read) {
    SeriesWriter writer(input);
    add_series(writer, names, items, read);
    files[file] = writer.empty() ? std::nullopt : std::optional(writer.str());
  };
  const Schedule schedule = result.schedule.value_or(Schedule());
  const MarketPrices prices = result.prices.value_or(MarketPrices());
  const std::vector<std::string> units = names_of(input.units);
  const std::vector<std::string> stores = names_of(input.storage);
  table("commitment.csv", units, schedule.units, &UnitSchedule::on);
  table("power.csv", units, schedule.units, &UnitSchedule::power);
  table("reserve_held.csv", units,
        input.reserves.empty() ? std::vector<UnitSchedule>() : schedule.units,
        &UnitSchedule::reserve);
  table("renewable_power.csv", names_of(input.renewables), schedule.renewables,
        &PowerSchedule::power);
  table("flexible_power.csv", names_of(input.flexible_loads), schedule.flexible_loads,
        &PowerSchedule::power);
  table("charge.csv", stores, schedule.storage, &StorageSchedule::charge);
  table("discharge.csv", stores, schedule.storage, &StorageSchedule::discharge);
  table("level.csv", stores, schedule.storage, &StorageSchedule::level);
  table("shortage.csv", bus_names(input), schedule.shortage, std::identity());
  table("flows.csv", names_of(input.lines), result.flows, std::identity());
  table("prices.csv", bus_names(input), prices.bus, std::identity());
  table("reserve_prices.csv", names_of(input.reserves), prices.reserve, std::identity());
  return files;
}

// summary.csv is written last, so a table that is newer has been edited or added since.
bool is_earlier_result(const std::filesystem::path& file) {
  const std::filesystem::path summary = file.parent_path() / "summary.csv";
  const auto opens_with = [](const std::filesystem::path& table, std::string_view opening) {
    const std::string text = bytes_of(table, 32);
    return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0).starts_with(opening);
  };
  std::error_code ignored;
  return opens_with(summary, "item,value\ncase,") &&
         (file == summary ||
          (opens_with(file, "period,") && std::filesystem::last_write_time(file, ignored) <=
                                              std::filesystem::last_write_time(summary, ignored)));
}

}  // namespace

std::vector<std::string> save_result_tables(const std::filesystem::path& folder, const Case& input,
                                            const Result& result) {
  try {
    return replace_tables(folder, result_files(input, result), is_earlier_result).kept;
  } catch (const std::length_error& error) {
    throw InputError(fmt::format("{}: {}.", folder.string(), error.what()));
  }
}

void write_result_tables(const std::filesystem::path& folder, const Case& input,
                         const Result& result) {
  save_result_tables(folder, input, result);
}

}  // namespace ucsolve
