#include <fmt/format.h>

#include <cmath>

#include "case/layout.hpp"
#include "files/file.hpp"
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

std::optional<std::string> penalty_table(const Result& result) {
  CsvWriter table;
  table.text("period").text("rule").text("where").text("outage").text("mw").text("cost").end_row();
  for (const Penalty& penalty : result.penalties)
    table.number(penalty.period)
        .text(name_of(penalty.rule))
        .text(penalty.where)
        .text(penalty.outage)
        .number(penalty.mw)
        .number(penalty.cost)
        .end_row();
  return result.penalties.empty() ? std::nullopt : std::optional(table.str());
}

std::optional<std::string> diagnosis_table(const Result& result) {
  CsvWriter table;
  table.text("period").text("rule").text("where").text("mw").text("text").end_row();
  for (const Reason& reason : result.diagnosis)
    table.number(reason.period)
        .text(reason.rule)
        .text(reason.where)
        .number(reason.mw)
        .text(reason.text)
        .end_row();
  return result.diagnosis.empty() ? std::nullopt : std::optional(table.str());
}

FolderFiles result_files(const Case& input, const Result& result) {
  FolderFiles files{{"summary.csv", summary_table(input, result)},
                    {"penalties.csv", penalty_table(result)},
                    {"diagnosis.csv", diagnosis_table(result)}};
  const auto table = [&](const char* file, const std::vector<std::string>& names, const auto& items,
                         const auto& read) {
    SeriesWriter writer(input.periods);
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

}  // namespace

void write_result_tables(const std::filesystem::path& folder, const Case& input,
                         const Result& result) {
  try {
    write_folder(folder, result_files(input, result));
  } catch (const std::length_error& error) {
    throw InputError(fmt::format("{}: {}.", folder.string(), error.what()));
  }
}

}  // namespace ucsolve
