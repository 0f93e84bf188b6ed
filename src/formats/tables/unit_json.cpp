// A unit's record in the native format. Tables have more ways to give a cost and a history.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "files/csv.hpp"
#include "files/json.hpp"
#include "files/json_writer.hpp"
#include "formats/tables/columns.hpp"
#include "formats/tables/folder.hpp"

namespace ucsolve {
namespace {

class UnitJson {
 public:
  UnitJson(const TableRecord& unit, int periods, Findings& findings)
      : unit_(unit), periods_(periods), findings_(findings) {}

  std::string run() {
    object_.text("name", unit_.name);
    for (const ColumnSpec& column : kind_of("units").columns) {
      const std::string key(column.key);
      if (!column.is_field || key == "commitment" || key == "startup_cost") continue;
      if (column.holds == Holds::text && unit_.has(key)) object_.text(key, unit_.text(key));
      if (column.holds != Holds::text)
        copy(key, column.holds == Holds::ramp && !unit_.has(key) ? "ramp_mw_per_h" : key);
    }
    copy("count", "count");
    if (unit_.has("commitment"))
      object_.add(
          "commitment",
          json_list(each_period([&](int t) { return json_number(unit_.at("commitment", t)); })));
    if (unit_.has("reserves")) object_.add("reserves", reserves(unit_.texts.at("reserves")));
    for (const auto& [key, values] : unit_.numbers) {
      const bool may_vary =
          key.ends_with("_mw") ? !key.starts_with("initial") : key == "commitment" || is_cost(key);
      if (values.size() > 1 && !may_vary)
        fault(fmt::format("{} cannot change from period to period.", key));
    }
    const bool varies = std::any_of(
        unit_.numbers.begin(), unit_.numbers.end(),
        [](const auto& entry) { return entry.second.size() > 1 && is_cost(entry.first); });
    object_.add("cost", varies ? json_list(each_period([&](int t) { return cost(t); })) : cost(0));
    return object_.add("startup_cost", startup_cost()).add("initial", initial()).str();
  }

 private:
  static bool is_cost(std::string_view key) {
    return key.starts_with("cost_") || key.starts_with("mw_") || key == "fuel_price" ||
           key == "heat_rate" || key == "vom" || key == "fuel_cost_per_mwh" ||
           key == "extra_cost_per_mwh";
  }

  void fault(const std::string& text) {
    record(findings_.faults, fmt::format("{} ({}): {}", unit_.place, unit_.name, text));
  }

  void copy(const std::string& key, const std::string& from) {
    if (unit_.has(from)) object_.add(key, series_json(unit_.numbers.at(from)));
  }

  double or_zero(std::string_view key, int t = 0) const { return unit_.or_zero(key, t); }

  // All that a MWh costs beside the fuel of a heat rate.
  double adders(int t) const {
    return or_zero("vom", t) + or_zero("fuel_cost_per_mwh", t) + or_zero("extra_cost_per_mwh", t);
  }

  template <class Write>
  std::vector<std::string> each_period(const Write& write) const {
    std::vector<std::string> items;
    for (int t = 0; t < periods_ && findings_.faults.size() < most_findings; ++t)
      items.push_back(write(t));
    return items;
  }

  // The values of two numbered columns, such as mw_1 and cost_1, in the order of their numbers.
  std::vector<std::pair<double, double>> pairs(const std::string& first, const std::string& second,
                                               int t) {
    std::map<int, std::pair<double, double>> by_number;
    for (const auto& [key, values] : unit_.numbers) {
      const std::string stem = key.substr(0, key.find_last_not_of("0123456789") + 1);
      if ((stem != first && stem != second) || std::isnan(unit_.at(key, t))) continue;
      const std::string number = key.substr(stem.size());
      const auto& pair = by_number[std::stoi(number)] = {unit_.at(first + number, t),
                                                         unit_.at(second + number, t)};
      if (std::isnan(pair.first + pair.second))
        fault(fmt::format("{0}{2} and {1}{2} go together; give both or neither.", first, second,
                          number));
    }
    std::vector<std::pair<double, double>> found;
    found.reserve(by_number.size());
    for (const auto& [number, pair] : by_number) found.push_back(pair);
    return found;
  }

  // As in RTS-GMLC: shares of max_mw, with an average heat rate up to the first and an incremental
  // one up to each other, in BTU/kWh.
  std::vector<std::pair<double, double>> heat_rate_points(int t) {
    std::vector<std::pair<double, double>> points;
    double mw = 0;
    double dollars = 0;
    for (int k = 0; unit_.has(fmt::format("output_pct_{}", k)); ++k) {
      const std::string rate = k == 0 ? "hr_avg_0" : fmt::format("hr_incr_{}", k);
      if (!unit_.has(rate)) fault(fmt::format("output_pct_{} needs {}.", k, rate));
      double next = unit_.at(fmt::format("output_pct_{}", k)) * unit_.at("max_mw", t);
      // The shares are rounded.
      if (k == 0 && std::abs(next - unit_.at("min_mw", t)) < 1e-3 * unit_.at("max_mw", t))
        next = unit_.at("min_mw", t);
      dollars += (next - mw) * (unit_.at(rate) / 1000 * or_zero("fuel_price", t) + adders(t));
      mw = next;
      points.emplace_back(mw, dollars);
    }
    if (points.empty()) fault("hr_avg_0 needs output_pct_0.");
    return points;
  }

  std::string cost(int t) {
    const auto gives = [&](std::string_view key) { return !std::isnan(unit_.at(key, t)); };
    std::vector<std::pair<double, double>> points = pairs("mw_", "cost_", t);
    const bool has_adders =
        gives("vom") || gives("fuel_cost_per_mwh") || gives("extra_cost_per_mwh");
    const bool has_slope = gives("cost_linear") || gives("cost_quadratic") || gives("heat_rate") ||
                           (has_adders && !gives("hr_avg_0"));
    const bool has_terms = has_slope || gives("cost_constant");
    const int forms = (points.empty() ? 0 : 1) + (has_terms ? 1 : 0) + (gives("hr_avg_0") ? 1 : 0);
    if (forms == 0)
      fault(
          "it has no cost; give cost_linear in $/MWh, or heat_rate and fuel_price, or points as "
          "mw_1, cost_1, mw_2, cost_2.");
    if (forms > 1)
      fault("it has its cost in two forms; keep either the points or the other columns.");
    if (!gives("fuel_price") && (or_zero("heat_rate", t) != 0 || gives("hr_avg_0")))
      fault("it has a heat rate, but no fuel_price.");
    if (unit_.at("heat_rate", t) > 100)
      fault("heat_rate is in MMBtu/MWh; for BTU/kWh, say so in its header.");
    if (has_terms && !has_slope && unit_.at("min_mw", t) < unit_.at("max_mw", t))
      record(findings_.warnings,
             fmt::format("{} ({}): it has no cost_linear, so its output costs nothing.",
                         unit_.place, unit_.name));
    if (gives("hr_avg_0")) points = heat_rate_points(t);
    JsonObject cost;
    if (!points.empty()) {
      std::vector<std::string> items;
      items.reserve(points.size());
      for (const auto& [mw, dollars] : points) items.push_back(json_list(std::vector{mw, dollars}));
      return cost.add("points", json_list(items)).str();
    }
    return cost.number("constant", or_zero("cost_constant", t))
        .number("linear", or_zero("cost_linear", t) +
                              or_zero("heat_rate", t) * or_zero("fuel_price", t) + adders(t))
        .number("quadratic", or_zero("cost_quadratic", t))
        .number("segments", unit_.at("cost_segments", t))
        .str();
  }

  std::string startup_cost() {
    std::vector<std::pair<double, double>> tiers = pairs("startup_after_h_", "startup_cost_", 0);
    if (!tiers.empty() && unit_.has("startup_cost"))
      fault("it has both startup_cost and numbered ones; keep one form.");
    // A start has one price, so a fuel whose price changes counts at its mean.
    const auto prices = unit_.numbers.find("fuel_price");
    const double price = prices == unit_.numbers.end()
                             ? 0
                             : std::accumulate(prices->second.begin(), prices->second.end(), 0.0) /
                                   static_cast<double>(prices->second.size());
    const double fuel = or_zero("start_fuel") * price;
    for (auto& [after_h, dollars] : tiers) dollars += fuel;
    for (const std::string warmth : {"hot", "warm", "cold"}) {
      const std::string own = warmth + "_start_cost";
      const bool is_plain_hot = warmth == "hot" && unit_.has("startup_cost") &&
                                (unit_.has("warm_start_cost") || unit_.has("cold_start_cost"));
      if (!unit_.has("start_heat_" + warmth) && !unit_.has(own) && !is_plain_hot) continue;
      const double after_h = or_zero("start_time_" + warmth + "_h");
      if (!tiers.empty() && tiers.back().first == after_h) tiers.pop_back();
      tiers.emplace_back(after_h, or_zero("start_heat_" + warmth) * price + fuel +
                                      or_zero(unit_.has(own) ? own : "startup_cost"));
    }
    if (tiers.empty())
      return json_number(fuel == 0 ? unit_.at("startup_cost") : or_zero("startup_cost") + fuel);
    std::vector<std::string> items;
    items.reserve(tiers.size());
    for (const auto& [after_h, dollars] : tiers)
      items.push_back(JsonObject().number("after_h", after_h).number("cost", dollars).str());
    return json_list(items);
  }

  std::string initial() {
    const double hours = unit_.at("initial_h");
    const std::string state = unit_.text("initial_state");
    if (state == "free") return json_string("free");
    if (state != "on" && state != "off") fault("initial_state must be on, off or free.");
    if (state == "on" && hours < 0) fault("it is initially on, so initial_h must be at least 0.");
    return JsonObject()
        .number("on", state == "on" ? 1 : 0)
        .number("hours", std::abs(hours))
        .number("mw", unit_.at("initial_mw"))
        .number("reserve_mw", unit_.at("initial_reserve_mw"))
        .number("startup_limit_mw", unit_.at("initial_startup_limit_mw"))
        .str();
  }

  // Names with | between them, in which \ takes the next letter as it is.
  static std::string reserves(const std::string& cell) {
    if (cell == "none") return "[]";
    std::vector<std::string> names{""};
    for (size_t at = 0; at < cell.size(); ++at) {
      if (cell[at] == '|') {
        names.emplace_back();
      } else {
        names.back() += cell[at] == '\\' && at + 1 < cell.size() ? cell[++at] : cell[at];
      }
    }
    std::transform(names.begin(), names.end(), names.begin(), json_string);
    return json_list(names);
  }

  const TableRecord& unit_;
  int periods_;
  Findings& findings_;
  JsonObject object_;
};

}  // namespace

std::string unit_json(const TableRecord& unit, int periods, Findings& findings) {
  return UnitJson(unit, periods, findings).run();
}

}  // namespace ucsolve
