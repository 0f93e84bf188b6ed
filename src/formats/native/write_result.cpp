// The result format.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/clock.hpp"
#include "case/layout.hpp"
#include "files/file.hpp"
#include "files/json.hpp"
#include "files/json_writer.hpp"
#include "formats/native/result_words.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

// An object with a member for each name, but for those that `write` leaves empty.
template <class Item, class Write>
JsonObject by_name(const std::vector<std::string>& names, const std::vector<Item>& items,
                   const Write& write, int indent = 2) {
  if (!items.empty() && items.size() != names.size())
    throw std::length_error("the result does not belong to the case");
  JsonObject object(indent);
  for (size_t i = 0; i < items.size(); ++i) {
    if (const std::string value = write(items[i]); !value.empty()) object.add(names[i], value);
  }
  return object;
}

std::string write_series(const std::vector<double>& values) { return json_list(values); }

std::string write_unless_zero(const std::vector<double>& values) {
  return std::all_of(values.begin(), values.end(), [](double value) { return value == 0; })
             ? ""
             : json_list(values);
}

// A difference or a sum of products has noise in its last digits.
std::vector<double> rounded(std::vector<double> values) {
  for (double& value : values) value = std::round(value * 1e9) / 1e9 + 0.0;
  return values;
}

void add_unless_empty(JsonObject& root, const std::string& key, const JsonObject& section) {
  if (!section.empty()) root.add(key, section.str());
}

void add_schedule(JsonObject& root, const Case& input, const Schedule& schedule) {
  const auto write_unit = [&](const UnitSchedule& unit) {
    JsonObject object;
    object.list("on", {unit.on.begin(), unit.on.end()})
        .list("power", unit.power)
        .list("reserve", unit.reserve);
    add_unless_empty(object, "reserves",
                     by_name(names_of(input.reserves), unit.reserves, write_unless_zero, 0));
    return object.str();
  };
  const auto write_power = [](const PowerSchedule& item) {
    return JsonObject().list("power", item.power).str();
  };
  const auto write_store = [](const StorageSchedule& store) {
    return JsonObject()
        .list("charge", store.charge)
        .list("discharge", store.discharge)
        .list("level", store.level)
        .str();
  };
  root.add("units", by_name(names_of(input.units), schedule.units, write_unit).str());
  root.add("renewables",
           by_name(names_of(input.renewables), schedule.renewables, write_power).str());
  add_unless_empty(root, "flexible_loads",
                   by_name(names_of(input.flexible_loads), schedule.flexible_loads, write_power));
  add_unless_empty(root, "storage",
                   by_name(names_of(input.storage), schedule.storage, write_store));
  add_unless_empty(root, "shortage",
                   by_name(bus_names(input), schedule.shortage, write_unless_zero));
}

void add_prices(JsonObject& root, const Case& input, const MarketPrices& prices) {
  const std::vector<std::string> buses = bus_names(input);
  Table congestion = prices.bus;
  for (size_t bus = 0; bus < congestion.size(); ++bus) {
    for (size_t t = 0; t < congestion[bus].size(); ++t)
      congestion[bus][t] -= prices.energy.at(bus).at(t);
    congestion[bus] = rounded(congestion[bus]);
  }
  root.text("price_kind", name_of(prices.kind));
  root.add("prices", by_name(buses, prices.bus, write_series).str());
  root.add("energy_prices", by_name(buses, prices.energy, write_series).str());
  root.add("congestion_prices", by_name(buses, congestion, write_series).str());
  root.add("prices_set_by_penalty", by_name(buses, prices.set_by_penalty, write_unless_zero).str());
  add_unless_empty(root, "reserve_prices",
                   by_name(names_of(input.reserves), prices.reserve, write_series));
  add_unless_empty(root, "prices_not_marginal",
                   by_name(buses, prices.not_marginal, write_unless_zero));
  add_unless_empty(
      root, "reserve_prices_not_marginal",
      by_name(names_of(input.reserves), prices.reserve_not_marginal, write_unless_zero));
  if (!prices.capacity.empty()) root.list("capacity_prices", prices.capacity);
  add_unless_empty(root, "uplift", by_name(names_of(input.units), prices.uplift, json_number));
}

std::string write_penalty(const Penalty& penalty) {
  JsonObject object;
  object.text("rule", name_of(penalty.rule)).text("where", penalty.where);
  if (!penalty.outage.empty()) object.text("outage", penalty.outage);
  return object.number("period", penalty.period)
      .number("mw", penalty.mw)
      .number("cost", penalty.cost)
      .str();
}

std::string write_reason(const Reason& reason) {
  return JsonObject()
      .text("rule", reason.rule)
      .text("where", reason.where)
      .number("period", reason.period)
      .number("mw", rounded({reason.mw}).front())
      .text("text", reason.text)
      .str();
}

std::string write_progress(const Progress& step) {
  return JsonObject()
      .number("seconds", rounded({step.seconds}).front())
      .number("cost", step.cost)
      .number("bound", step.bound)
      .number("gap", step.gap)
      .str();
}

template <class Item>
void add_list(JsonObject& root, const std::string& key, const std::vector<Item>& items,
              std::string (*write)(const Item&)) {
  std::vector<std::string> texts(items.size());
  std::transform(items.begin(), items.end(), texts.begin(), write);
  if (!texts.empty()) root.add(key, json_list(texts, true));
}

std::string result_text(const Case& input, const Result& result) {
  JsonObject root(1);
  root.text("format", "ucsolve-result")
      .number("version", result.stopped_by == StoppedBy::trouble ? 2 : 1)
      .text("status", name_of(result.status))
      .text("stopped_by", name_of(result.stopped_by));
  if (!result.trouble.empty()) root.text("trouble", result.trouble);
  root.number("cost", result.cost).number("bound", result.bound).number("gap", result.gap);
  root.number("seconds", result.seconds)
      .number("first_schedule_seconds", result.first_schedule_seconds);
  if (result.search) {
    JsonObject cuts;
    for (const auto& [family, count] : result.search->cuts)
      cuts.number(family, static_cast<double>(count));
    root.number("nodes", static_cast<double>(result.search->nodes)).add("cuts", cuts.str());
  }
  if (!input.start_time.empty()) {
    std::vector<std::string> times(input.periods);
    for (int t = 0; t < input.periods; ++t) times[t] = json_string(period_time(input, t));
    root.text("start_time", input.start_time).add("times", json_list(times));
  }
  add_list(root, "diagnosis", result.diagnosis, write_reason);
  add_list(root, "penalties", result.penalties, write_penalty);
  if (result.schedule) add_schedule(root, input, *result.schedule);
  const auto write_flow = [](const std::vector<double>& flow) {
    return JsonObject().list("flow", rounded(flow)).str();
  };
  add_unless_empty(root, "lines", by_name(names_of(input.lines), result.flows, write_flow));
  if (result.prices) add_prices(root, input, *result.prices);
  add_list(root, "history", result.history, write_progress);
  return root.str() + "\n";
}

}  // namespace

std::string_view name_of(Status status) { return status_names.at(static_cast<size_t>(status)); }
std::string_view name_of(StoppedBy cause) { return stop_names.at(static_cast<size_t>(cause)); }
std::string_view name_of(Penalty::Rule rule) { return rule_names.at(static_cast<size_t>(rule)); }
std::string_view name_of(Pricing kind) { return pricing_names.at(static_cast<size_t>(kind)); }

void write_result(const std::filesystem::path& file, const Case& input, const Result& result) {
  try {
    write_text(file, result_text(input, result));
  } catch (const std::length_error& error) {
    throw InputError(fmt::format("{}: {}.", file.string(), error.what()));
  }
}

std::string result_json(const Case& input, const Result& result) {
  try {
    return result_text(input, result);
  } catch (const std::length_error&) {
    throw InputError("The result does not belong to the case.");
  }
}

}  // namespace ucsolve
