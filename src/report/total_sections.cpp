#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "case/layout.hpp"
#include "case/wording.hpp"
#include "network/network.hpp"
#include "report/sections.hpp"

namespace ucsolve {
namespace {

constexpr size_t most_lines_shown = 10;

double paid_for(const Series& mw, const Series& per_mwh, double hours) {
  return hours * std::inner_product(per_mwh.begin(), per_mwh.end(), mw.begin(), 0.0);
}

}  // namespace

UnitCosts costs_of(const Reported& reported, int unit) {
  const Plant& plant = reported.problem.plants[unit];
  const UnitSchedule& schedule = reported.schedule.units[unit];
  const Series totals =
      period_costs(plant, {{schedule.on.begin(), schedule.on.end()}, schedule.power});
  UnitCosts costs;
  for (size_t t = 0; t < totals.size(); ++t) {
    const Stage& stage = plant.design.at(static_cast<int>(t));
    if (schedule.on[t] != 1) {
      costs.stops += totals[t];
      continue;
    }
    const double running = stage.period_cost(schedule.power[t]);
    costs.at_minimum += stage.corner_cost.front();
    costs.above_minimum += running - stage.corner_cost.front();
    costs.starts += totals[t] - running;
    costs.mwh += schedule.power[t] * reported.problem.hours;
  }
  return costs;
}

std::string cost_section(const Reported& reported) {
  const auto& [input, problem, schedule, verdict] = reported;
  std::vector<std::pair<std::string, double>> parts{{"Units at their minimum output", 0},
                                                    {"Output above the minimum", 0},
                                                    {"Starts", 0},
                                                    {"Stops", 0}};
  for (int g = 0; g < problem.size(); ++g) {
    const UnitCosts costs = costs_of(reported, g);
    size_t part = 0;
    for (const double dollars : {costs.at_minimum, costs.above_minimum, costs.starts, costs.stops})
      parts[part++].second += dollars;
  }
  parts.emplace_back("Renewables", 0);
  for (size_t k = 0; k < input.renewables.size(); ++k)
    parts.back().second +=
        paid_for(schedule.renewables[k].power, input.renewables[k].cost_per_mwh, problem.hours);
  parts.emplace_back("Value of the flexible load served", 0);
  for (size_t k = 0; k < input.flexible_loads.size(); ++k)
    parts.back().second -= paid_for(schedule.flexible_loads[k].power,
                                    input.flexible_loads[k].value_per_mwh, problem.hours);
  parts.emplace_back("Storage", 0);
  for (size_t k = 0; k < input.storage.size(); ++k) {
    for (int t = 0; t < input.periods; ++t) {
      const StoragePeriod& prices = input.storage[k].by_period[t];
      parts.back().second +=
          problem.hours * (prices.charge_cost_per_mwh * schedule.storage[k].charge[t] +
                           prices.discharge_cost_per_mwh * schedule.storage[k].discharge[t]);
    }
  }
  const size_t first_penalty = parts.size();
  parts.insert(parts.end(), {{"Load not served", 0}, {"Reserve not held", 0}, {"Overloads", 0}});
  for (const Penalty& penalty : verdict.penalties)
    parts[first_penalty + static_cast<size_t>(penalty.rule)].second += penalty.cost;

  double all = 0;
  for (const auto& [label, dollars] : parts) all += std::abs(dollars);
  std::vector<BarRow> rows;
  for (const auto& [label, dollars] : parts) {
    if (std::abs(dollars) >= 0.005)
      rows.push_back({label,
                      std::abs(dollars) / all,
                      {money(dollars), fmt::format("{:.1f}%", 100 * dollars / all)}});
  }
  rows.push_back({"Total", 0, {money(verdict.cost), ""}});
  return "<section class=sum><h2>Cost</h2>" + bar_table({"For", "$", "Share"}, rows) +
         "</section>\n";
}

std::string line_section(const Reported& reported) {
  const Case& input = reported.input;
  std::vector<std::pair<int, BarRow>> rows;
  for (size_t k = 0; k < input.lines.size(); ++k) {
    const Line& line = input.lines[k];
    if (!has_limits(line)) continue;
    auto& [full, row] = rows.emplace_back(
        0, BarRow{fmt::format("{} ({} to {})", line.name, line.from, line.to), -1, {}});
    for (int t = 0; t < input.periods; ++t) {
      const double flow = std::abs(reported.verdict.flows[k][t]);
      const double limit = limit_of(line, t, reported.verdict.flows[k][t] < 0 ? -1 : 1, false);
      const double share = flow / std::max(limit, 1e-3);
      full += flow >= limit - 1e-3 ? 1 : 0;
      if (share > row.share + 1e-6)
        row = {row.label,
               share,
               {fmt::format("{:.0f}%", 100 * share), grouped(flow, 1),
                limit < unlimited_mw ? grouped(limit, 1) : "none", std::to_string(t + 1)}};
    }
    row.figures.push_back(std::to_string(full));
  }
  if (rows.empty()) return "";
  const auto rank = [](const auto& entry) {
    return std::pair(std::round(1e4 * entry.second.share), entry.first);
  };
  std::stable_sort(rows.begin(), rows.end(),
                   [&](const auto& a, const auto& b) { return rank(a) > rank(b); });
  std::vector<BarRow> shown;
  for (size_t k = 0; k < std::min(most_lines_shown, rows.size()); ++k)
    shown.push_back(rows[k].second);
  return fmt::format(
      "<section><h2>Most loaded lines</h2><p>Each at its peak, with no outage.</p>{}</section>\n",
      bar_table({"Line", "Loading", "Flow, MW", "Limit, MW", "In period", "Periods full"}, shown));
}

std::string progress_section(const Result& result) {
  const double end = result.cost.value_or(result.bound.value_or(0));
  std::array<Chart::Points, 2> curves;
  Axis dollars{end, end, "$"};
  // The first bounds are far too low, and would flatten the rest.
  const double span = std::abs(end) * std::max(0.005, 3 * result.gap.value_or(0));
  for (const Progress& step : result.history) {
    for (size_t k = 0; k < curves.size(); ++k) {
      const std::optional<double>& value = k == 0 ? step.cost : step.bound;
      if (!value || *value < end - span || *value > end + 4 * span) continue;
      if (!curves[k].empty()) curves[k].emplace_back(step.seconds, curves[k].back().second);
      curves[k].emplace_back(step.seconds, *value);
      dollars.least = std::min(*value, dollars.least);
      dollars.most = std::max(*value, dollars.most);
    }
  }
  if (result.history.empty()) return "";
  const double seconds = std::max(result.seconds, result.history.back().seconds);
  Chart chart({0, seconds, "Seconds"}, dollars, 240);
  const std::vector<LegendEntry> entries{{"#c9552f", "Cost of the best schedule"},
                                         {"#33487f", "Proven bound: no schedule costs less"}};
  for (size_t k = 0; k < curves.size(); ++k) {
    if (curves[k].empty()) continue;
    curves[k].emplace_back(seconds, curves[k].back().second);
    chart.line(curves[k], entries[k].colour);
  }
  return "<section><h2>Cost and bound over time</h2>" +
         chart.str("The cost and the bound during the search") + legend(entries) + "</section>\n";
}

}  // namespace ucsolve
