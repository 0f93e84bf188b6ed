#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "data/case/clock.hpp"
#include "data/case/layout.hpp"
#include "data/case/wording.hpp"
#include "output/report/chart.hpp"
#include "output/report/markup.hpp"
#include "output/report/sections.hpp"
#include "solver/network/network.hpp"

namespace ucsolve {
namespace {

constexpr size_t most_lines_shown = 10;

FigureRow row_of(const std::string& label, const std::string& note,
                 const std::vector<const AssetAccount*>& members) {
  const auto sum = [&](const auto& figure) {
    double all = 0;
    for (const AssetAccount* account : members) all += std::invoke(figure, *account);
    return all;
  };
  const auto any = [&](double AssetAccount::*figure) { return blank_if_zero(sum(figure)); };
  const bool has_unit = std::ranges::count(members, AssetAccount::Of::unit, &AssetAccount::of) > 0;
  const double cost = sum(&AssetAccount::cost);
  const double revenue = sum(&AssetAccount::revenue);
  return {label,
          note,
          {sum(&AssetAccount::mwh), any(&AssetAccount::curve_mwh),
           any(&AssetAccount::curtailed_mwh), any(&AssetAccount::fuel), any(&AssetAccount::co2_t),
           has_unit ? sum(&AssetAccount::starts) : NAN, cost, revenue, revenue - cost}};
}

}  // namespace

std::string plant_section(const Reported& reported) {
  if (reported.books.assets.empty()) return "";
  std::vector<std::string> header{"Kind",       "Energy, MWh", "Of it on curves", "Curtailed, MWh",
                                  "Fuel",       "CO2, t",      "Starts",          "Cost, $",
                                  "Revenue, $", "Profit, $"};
  std::string html = fmt::format(
      "<section class=\"long wide\"><h2>Energy, cost and revenue</h2><p>Most energy first. {}</p>",
      std::isnan(reported.books.assets.front().revenue)
          ? "For revenues, solve with --prices."
          : "Revenue is for energy and reserve at the prices above; a store's is net of its "
            "charging.");
  std::vector<FigureRow> rows;
  for (const KindTotal& kind : kinds_of(reported.books.assets))
    rows.push_back(row_of(kind.label, "", kind.members));
  if (!rows.empty()) html += number_table(header, rows);
  rows.clear();
  for (const AssetAccount& account : reported.books.assets)
    rows.push_back(row_of(account.name, account.kind, {&account}));
  std::stable_sort(rows.begin(), rows.end(), [](const FigureRow& a, const FigureRow& b) {
    return a.numbers[0] > b.numbers[0];
  });
  header.front() = "Unit";
  return html + number_table(header, rows) + "</section>\n";
}

std::string cost_section(const Reported& reported) {
  const std::vector<CostPart>& parts = reported.books.costs;
  double all = 0;
  for (const auto& [label, dollars] : parts) all += std::abs(dollars);
  std::vector<BarRow> rows;
  for (const auto& [label, dollars] : parts) {
    if (std::abs(dollars) > std::min(0.005, 1e-6 * all))
      rows.push_back({std::string(label),
                      std::abs(dollars) / all,
                      {money(dollars), fmt::format("{:.1f}%", 100 * dollars / all)}});
  }
  rows.push_back({"Total", 0, {money(reported.books.cost), ""}});
  return "<section class=sum><h2>Cost</h2>" + bar_table({"For", "$", "Share"}, rows) +
         "</section>\n";
}

std::string line_section(const Reported& reported) {
  const Case& input = reported.input;
  const auto figure = [](double mw) { return grouped(mw, decimals_for(mw, 1, 2)); };
  const auto when = [&](int t) {
    const std::optional<Time> time = period_start(input, t);
    return time ? clock_time(*time) : std::to_string(t + 1);
  };
  std::vector<std::pair<int, BarRow>> rows;
  for (size_t k = 0; k < reported.verdict.flows.size(); ++k) {
    const Line& line = input.lines[k];
    if (!has_limits(line)) continue;
    auto& [full, row] = rows.emplace_back(
        0, BarRow{fmt::format("{} ({} to {})", line.name, line.from, line.to), -1, {}});
    for (int t = 0; t < input.periods; ++t) {
      const double flow = std::abs(reported.verdict.flows[k][t]);
      const double limit = limit_of(line, t, reported.verdict.flows[k][t] < 0 ? -1 : 1, false);
      const double share = flow / std::max(limit, 1e-9);
      full += flow >= limit * (1 - 1e-5) ? 1 : 0;
      if (share > row.share + 1e-6)
        row = {row.label,
               share,
               {fmt::format("{:.0f}%", 100 * share), figure(flow),
                limit < unlimited_mw ? figure(limit) : "none", when(t)}};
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
      bar_table({"Line", "Loading", "Flow, MW", "Limit, MW",
                 input.start_time.empty() ? "In period" : "At", "Periods full"},
                shown));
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
  Chart chart({0, seconds, "Seconds"}, dollars);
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
