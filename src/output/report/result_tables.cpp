#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "data/case/layout.hpp"
#include "data/case/limit_blocks.hpp"
#include "data/case/scenarios.hpp"
#include "data/files/file.hpp"
#include "data/formats/written_tables/replace.hpp"
#include "data/formats/written_tables/series_writer.hpp"
#include "output/report/totals.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

constexpr std::string_view totals_tables =
    "totals totals_by_kind totals_by_month totals_by_unit price_duration congestion";

// Six decimals are well within the checker's tolerances.
double rounded(double value) { return std::round(value * 1e6) / 1e6; }

// A thing whose series is empty gets no column.
template <class Item, class Read>
void add_series(SeriesWriter& table, const std::vector<std::string>& names,
                const std::vector<Item>& items, const Read& read) {
  if (!items.empty() && items.size() != names.size())
    throw std::length_error("the result does not belong to the case");
  for (size_t i = 0; i < items.size(); ++i) {
    const auto& series = std::invoke(read, items[i]);
    std::vector<double> values(series.begin(), series.end());
    std::transform(values.begin(), values.end(), values.begin(), rounded);
    if (!values.empty()) table.add(names[i], std::move(values));
  }
}

// A result's schedule and prices, or those of one of its scenarios.
struct LabelledResult {
  const Result* result;
  std::vector<std::string> labels;  // The scenario's name, or nothing.
};

std::vector<LabelledResult> outcomes_of(const Case& input, const Result& result) {
  if (input.scenarios.empty()) return {{&result, {}}};
  if (!result.scenarios.empty() && result.scenarios.size() != input.scenarios.size())
    throw std::length_error("the result does not belong to the case");
  std::vector<LabelledResult> all;
  all.reserve(result.scenarios.size());
  for (size_t k = 0; k < result.scenarios.size(); ++k)
    all.push_back({&result.scenarios[k], {input.scenarios[k].name}});
  return all;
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
  for (const auto& [item, value] : {std::pair{"mean_plan_cost", result.mean_plan_cost},
                                    {"foresight_cost", result.foresight_cost}}) {
    if (value) table.text(item).number(std::isinf(*value) ? NAN : *value).end_row();
  }
  return table.str();
}

// A table with a row for each of some events, which begins as the tables by period do.
class EventWriter {
 public:
  EventWriter(const Case& input, std::string_view headers) : input_(input) {
    table_.text("period");
    if (!input.start_time.empty()) table_.text("time");
    if (!input.scenarios.empty()) table_.text("scenario");
    for (const std::string& header : split_at(headers)) table_.text(header);
    table_.end_row();
  }

  CsvWriter& row(int period, const std::vector<std::string>& labels) {
    is_empty_ = false;
    table_.number(period);
    if (!input_.start_time.empty()) table_.text(period > 0 ? time_cell(input_, period - 1) : "");
    return input_.scenarios.empty() ? table_ : table_.text(labels.at(0));
  }

  std::optional<std::string> str() const {
    return is_empty_ ? std::nullopt : std::optional(table_.str());
  }

 private:
  const Case& input_;
  CsvWriter table_;
  bool is_empty_ = true;
};

std::optional<std::string> penalty_table(const Case& input,
                                         const std::vector<LabelledResult>& outcomes) {
  EventWriter table(input, "rule where outage mw cost");
  for (const auto& [result, labels] : outcomes) {
    for (const Penalty& penalty : result->penalties)
      table.row(penalty.period, labels)
          .text(name_of(penalty.rule))
          .text(penalty.where)
          .text(penalty.outage)
          .number(penalty.mw)
          .number(penalty.cost)
          .end_row();
  }
  return table.str();
}

// A row for each stay of a unit in one of its modes.
std::optional<std::string> mode_table(const Case& input,
                                      const std::vector<LabelledResult>& outcomes) {
  EventWriter table(input, "unit mode periods");
  for (const auto& [result, labels] : outcomes) {
    for (size_t g = 0; result->schedule && g < input.units.size(); ++g) {
      const std::vector<int>& modes = result->schedule->units.at(g).mode;
      for (int first = 0, end = 0; first < std::ssize(modes); first = end) {
        while (end < std::ssize(modes) && modes[end] == modes[first]) ++end;
        if (modes[first] >= std::ssize(input.units[g].modes))
          throw std::length_error("the result does not belong to the case");
        if (modes[first] < 0) continue;
        table.row(first + 1, labels)
            .text(input.units[g].name)
            .text(input.units[g].modes[modes[first]].name)
            .number(end - first)
            .end_row();
      }
    }
  }
  return table.str();
}

std::optional<std::string> diagnosis_table(const Case& input, const Result& result) {
  EventWriter table(input, "rule where mw text");
  for (const Reason& reason : result.diagnosis)
    table.row(reason.period, {reason.scenario})
        .text(reason.rule)
        .text(reason.where)
        .number(reason.mw)
        .text(reason.text)
        .end_row();
  return table.str();
}

std::optional<std::string> limit_table(const Case& input,
                                       const std::vector<LabelledResult>& outcomes) {
  EventWriter table(input, "limit periods value min max price");
  const auto cell = [](const std::vector<double>& blocks, size_t at) {
    return at < blocks.size() && std::isfinite(blocks[at]) ? rounded(blocks[at]) : NAN;
  };
  for (size_t k = 0; k < outcomes.size() && !input.limits.empty(); ++k) {
    const Result& result = *outcomes[k].result;
    const std::vector<Limit> limits =
        input.scenarios.empty() ? input.limits : scenario_case(input, static_cast<int>(k)).limits;
    Table prices = result.prices ? result.prices->limit : Table();
    prices.resize(limits.size());
    for (size_t i = 0; i < std::min(limits.size(), result.limits.size()); ++i) {
      const int length = block_length(limits[i], input);
      for (int block = 0; block < block_count(limits[i], input); ++block)
        table.row(block * length + 1, outcomes[k].labels)
            .text(limits[i].name)
            .number(std::min(length, input.periods - block * length))
            .number(cell(result.limits[i], block))
            .number(cell(limits[i].min, block))
            .number(cell(limits[i].max, block))
            .number(cell(prices[i], block))
            .end_row();
    }
  }
  return table.str();
}

std::optional<std::string> scenario_table(const Case& input, const Result& result) {
  if (result.scenarios.empty() || input.scenarios.empty()) return {};
  CsvWriter table;
  table.text("scenario")
      .text("probability")
      .text("status")
      .text("cost")
      .text("shortage_mwh")
      .end_row();
  const std::vector<double> shares = probabilities(input);
  for (size_t k = 0; k < result.scenarios.size(); ++k) {
    const Result& own = result.scenarios[k];
    double shortage = own.schedule ? 0 : NAN;
    for (const std::vector<double>& mw : own.schedule ? own.schedule->shortage : Table())
      shortage += std::accumulate(mw.begin(), mw.end(), 0.0) * input.period_minutes / 60;
    table.text(input.scenarios[k].name)
        .number(shares[k])
        .text(name_of(own.status))
        .number(own.cost.value_or(NAN))
        .number(rounded(shortage))
        .end_row();
  }
  return table.str();
}

// The tables with a row for each period, and with scenarios for each of those too.
class ScheduleTables {
 public:
  explicit ScheduleTables(const Case& input) : input_(input), blank_(input) {}

  void add(const LabelledResult& outcome) {
    labels_ = outcome.labels;
    has_rows_ = labels_.empty() || outcome.result->schedule;
    const Schedule schedule = outcome.result->schedule.value_or(Schedule());
    const MarketPrices prices = outcome.result->prices.value_or(MarketPrices());
    const std::vector<std::string> units = names_of(input_.units);
    const std::vector<std::string> stores = names_of(input_.storage);
    const std::vector<std::string> buses = bus_names(input_);
    const bool may_differ =
        !labels_.empty() &&
        std::any_of(input_.units.begin(), input_.units.end(), std::mem_fn(&Unit::fast_start));
    const std::vector<UnitSchedule> none;
    add("scenario_commitment.csv", units, may_differ ? schedule.units : none, &UnitSchedule::on);
    add("power.csv", units, schedule.units, &UnitSchedule::power);
    add("reserve_held.csv", units, input_.reserves.empty() ? none : schedule.units,
        &UnitSchedule::reserve);
    add_reserves("unit_reserves.csv", units, schedule.units);
    add("renewable_power.csv", names_of(input_.renewables), schedule.renewables,
        &PowerSchedule::power);
    add("flexible_power.csv", names_of(input_.flexible_loads), schedule.flexible_loads,
        &PowerSchedule::power);
    add("charge.csv", stores, schedule.storage, &StorageSchedule::charge);
    add("discharge.csv", stores, schedule.storage, &StorageSchedule::discharge);
    add("level.csv", stores, schedule.storage, &StorageSchedule::level);
    add("spill.csv", stores, schedule.storage, &StorageSchedule::spill);
    add_reserves("storage_reserves.csv", stores, schedule.storage);
    add("shortage.csv", buses, schedule.shortage, std::identity());
    add("surplus.csv", buses, schedule.surplus, std::identity());
    add("flows.csv", names_of(input_.lines), outcome.result->flows, std::identity());
    add("link_flows.csv", names_of(input_.links), schedule.links, std::identity());
    add("prices.csv", buses, prices.bus, std::identity());
    add("reserve_prices.csv", names_of(input_.reserves), prices.reserve, std::identity());
  }

  void put_into(FolderFiles& files) const {
    for (const auto& [file, table] : tables_)
      files[file] = table.empty() ? std::nullopt : std::optional(table.str(0));
  }

 private:
  template <class Item, class Read>
  void add(const char* file, const std::vector<std::string>& names, const std::vector<Item>& items,
           const Read& read) {
    SeriesWriter& table = tables_.try_emplace(file, blank_).first->second;
    if (!has_rows_) return;
    table.begin_run(std::vector<std::string>(labels_.size(), "scenario"), labels_);
    add_series(table, names, items, read);
  }

  template <class Item>
  void add_reserves(const char* file, const std::vector<std::string>& names,
                    const std::vector<Item>& items) {
    SeriesWriter& table = tables_.try_emplace(file, blank_).first->second;
    for (size_t r = 0; r < input_.reserves.size() && has_rows_; ++r) {
      std::vector<std::string> headers(labels_.size(), "scenario");
      std::vector<std::string> cells = labels_;
      headers.emplace_back("reserve");
      cells.push_back(input_.reserves[r].name);
      table.begin_run(std::move(headers), std::move(cells));
      add_series(table, names, items, [&](const Item& item) {
        return r < item.reserves.size() ? item.reserves[r] : std::vector<double>();
      });
    }
  }

  const Case& input_;
  const SeriesWriter blank_;
  std::vector<std::string> labels_;
  bool has_rows_ = true;  // A scenario with no schedule has none.
  std::map<std::string, SeriesWriter> tables_;
};

FolderFiles result_files(const Case& input, const Result& result) {
  const std::vector<LabelledResult> outcomes = outcomes_of(input, result);
  SeriesWriter commitment(input);
  if (result.schedule)
    add_series(commitment, names_of(input.units), result.schedule->units, &UnitSchedule::on);
  FolderFiles files{
      {"summary.csv", summary_table(input, result)},
      {"commitment.csv", commitment.empty() ? std::nullopt : std::optional(commitment.str())},
      {"penalties.csv", penalty_table(input, outcomes)},
      {"diagnosis.csv", diagnosis_table(input, result)},
      {"limit_values.csv", limit_table(input, outcomes)},
      {"scenario_costs.csv", scenario_table(input, result)}};
  ScheduleTables tables(input);
  const Result none;
  // Even with no outcome, the tables of an earlier result must go.
  for (const LabelledResult& outcome :
       outcomes.empty() ? std::vector{LabelledResult{&none, {""}}} : outcomes)
    tables.add(outcome);
  tables.put_into(files);
  files["unit_modes.csv"] = mode_table(input, outcomes);
  for (const std::string& name : split_at(totals_tables)) files[name + ".csv"] = std::nullopt;
  for (const Totals& table :
       belongs_to(input, result) ? totals_of(input, result) : std::vector<Totals>()) {
    const bool is_known = std::ranges::any_of(
        table.values, [](const std::vector<double>& row) { return !std::isnan(row[0]); });
    if (is_known && files.contains(table.name + ".csv")) files[table.name + ".csv"] = csv_of(table);
  }
  return files;
}

void date_summary_last(const std::filesystem::path& folder, const FolderFiles& files) {
  std::error_code ignored;
  auto newest = std::filesystem::file_time_type::min();
  for (const auto& [name, text] : files) {
    if (text) newest = std::max(newest, std::filesystem::last_write_time(folder / name, ignored));
  }
  std::filesystem::last_write_time(folder / "summary.csv", newest, ignored);
}

// summary.csv is dated last, so a table that is newer has been edited or added since.
bool is_earlier_result(const std::filesystem::path& file) {
  const std::filesystem::path summary = file.parent_path() / "summary.csv";
  const auto opens_with = [](const std::filesystem::path& table, std::string_view opening) {
    const std::string text = bytes_of(table, 32);
    return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0).starts_with(opening);
  };
  std::error_code ignored;
  return opens_with(summary, "item,value\ncase,") &&
         (file == summary ||
          ((opens_with(file, "period,") || opens_with(file, "scenario,probability,status") ||
            std::ranges::count(split_at(totals_tables), file.stem().string()) > 0) &&
           std::filesystem::last_write_time(file, ignored) <=
               std::filesystem::last_write_time(summary, ignored)));
}

}  // namespace

std::vector<std::string> save_result_tables(const std::filesystem::path& folder, const Case& input,
                                            const Result& result) {
  try {
    const FolderFiles files = result_files(input, result);
    Replaced replaced = replace_tables(folder, files, is_earlier_result);
    date_summary_last(folder, files);
    return std::move(replaced.kept);
  } catch (const std::length_error& error) {
    throw InputError(fmt::format("{}: {}.", folder.string(), error.what()));
  }
}

void write_result_tables(const std::filesystem::path& folder, const Case& input,
                         const Result& result) {
  save_result_tables(folder, input, result);
}

}  // namespace ucsolve
