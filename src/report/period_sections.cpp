#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>

#include "case/layout.hpp"
#include "case/wording.hpp"
#include "report/sections.hpp"

namespace ucsolve {
namespace {

constexpr int most_steps = 400;
constexpr size_t most_layers = 9;
constexpr size_t rows_a_picture = 40;

// Period t + 1 is drawn from t + 0.5 to t + 1.5.
Axis period_axis(const Case& input) {
  double step = 1;
  for (const double longer : {2, 3, 6, 12, 24, 48, 96, 168, 336, 672, 2016, 4032, 8760}) {
    if (input.periods / step > 16) step = longer;
  }
  return {0.5, input.periods + 0.5, fmt::format("Period ({:g} minutes each)", input.period_minutes),
          step, step};
}

// A long horizon is drawn by the means of several periods.
Chart::Points steps_of(const Series& series) {
  const int periods = static_cast<int>(series.size());
  const int width = (periods + most_steps - 1) / most_steps;
  Chart::Points points;
  for (int first = 0; first < periods; first += width) {
    const int end = std::min(periods, first + width);
    const double mean =
        std::accumulate(series.begin() + first, series.begin() + end, 0.0) / (end - first);
    points.insert(points.end(), {{first + 0.5, mean}, {end + 0.5, mean}});
  }
  return points;
}

void add_to(Series& sum, const Series& more) {
  sum.resize(more.size(), 0);
  std::transform(sum.begin(), sum.end(), more.begin(), sum.begin(), std::plus<>());
}

struct RankedUnit {
  int index;
  double mwh;
  double per_mwh;
};

// The units that produce, cheapest first; then those that do not.
std::vector<RankedUnit> merit_order(const Reported& reported) {
  std::vector<RankedUnit> units;
  for (int g = 0; g < reported.problem.size(); ++g) {
    const UnitCosts costs = costs_of(reported, g);
    units.push_back(
        {g, costs.mwh,
         costs.mwh > 1e-6 ? (costs.at_minimum + costs.above_minimum) / costs.mwh : no_limit});
  }
  std::stable_sort(units.begin(), units.end(),
                   [](const RankedUnit& a, const RankedUnit& b) { return a.per_mwh < b.per_mwh; });
  return units;
}

struct Layer {
  LegendEntry key;
  Series mw;
};

// Too many units to tell apart are joined by their cost. The dearer layers hold less energy, since
// that is where the schedule moves.
std::vector<Layer> unit_layers(const Reported& reported) {
  std::vector<RankedUnit> units = merit_order(reported);
  std::erase_if(units, [](const RankedUnit& unit) { return unit.per_mwh == no_limit; });
  double left = 0;
  for (const RankedUnit& unit : units) left += unit.mwh;
  std::vector<Layer> layers;
  for (size_t first = 0, end = 0; first < units.size(); first = end) {
    const size_t layers_left = most_layers - layers.size();
    const double share =
        layers_left == 1 ? no_limit : left * 2 / static_cast<double>(layers_left + 1);
    Series mw;
    double mwh = 0;
    do {
      add_to(mw, reported.schedule.units[units[end].index].power);
      mwh += units[end++].mwh;
    } while (end < units.size() && units.size() - end >= layers_left &&
             mwh + units[end].mwh / 2 < share);
    left -= mwh;
    const std::string least = grouped(units[first].per_mwh, 1);
    const std::string most = grouped(units[end - 1].per_mwh, 1);
    const std::string label =
        end == first + 1
            ? reported.input.units[units[first].index].name
            : fmt::format("{} units at {} $/MWh", end - first,
                          least == most ? least : fmt::format("{} to {}", least, most));
    layers.push_back({{std::string(colour(layers.size())), label}, std::move(mw)});
  }
  return layers;
}

std::string unit_rows(const Reported& reported, std::span<const int> units) {
  constexpr int row_height = 15;
  const Case& input = reported.input;
  const int bottom = row_height * static_cast<int>(units.size()) + 4;
  const double period_width =
      static_cast<double>(picture_width - left_margin - right_margin) / input.periods;
  std::string svg = horizontal_axis(period_axis(input), 0, bottom);
  int top = 2;
  for (const int g : units) {
    const std::vector<int>& on = reported.schedule.units[g].on;
    std::string runs;
    for (auto first = on.begin(), end = first; (first = std::find(end, on.end(), 1)) != on.end();) {
      end = std::find(first, on.end(), 0);
      runs += fmt::format("M{:.1f} {}h{:.1f}",
                          left_margin + period_width * static_cast<double>(first - on.begin()),
                          top + row_height / 2, period_width * static_cast<double>(end - first));
    }
    svg += fmt::format(
        "<g><title>{}</title><text x=\"{}\" y=\"{}\" text-anchor=\"end\">{}</text><path "
        "class=\"run\" d=\"{}\"/></g>\n",
        escaped(input.units[g].name), left_margin - 8, top + row_height - 4,
        escaped(shortened(input.units[g].name, 16)), runs);
    top += row_height;
  }
  return picture(bottom + 40, "When each unit is on", svg);
}

std::string name_list(const Case& input, const std::vector<int>& units, std::string_view what) {
  if (units.empty()) return "";
  std::string names;
  for (const int g : units)
    names +=
        fmt::format("{}<bdi>{}</bdi>", names.empty() ? "" : ", ", escaped(input.units[g].name));
  return fmt::format("<details><summary>{} throughout: {} {}</summary><p>{}</p></details>\n", what,
                     grouped(static_cast<double>(units.size()), 0),
                     units.size() == 1 ? "unit" : "units", names);
}

}  // namespace

std::string dispatch_section(const Reported& reported) {
  const Schedule& schedule = reported.schedule;
  std::vector<Layer> layers = unit_layers(reported);
  Layer renewables{{"#5fae6e", "Renewables"}, {}};
  Layer storage{{"#6c5bc4", "From storage"}, {}};
  Layer shortage{{"#e0202c", "Not served"}, {}};
  const Series load = total_load(reported.input);
  Series taken = load;
  for (const PowerSchedule& source : schedule.renewables) add_to(renewables.mw, source.power);
  for (const PowerSchedule& flexible : schedule.flexible_loads) add_to(taken, flexible.power);
  for (const Series& bus : schedule.shortage) add_to(shortage.mw, bus);
  for (const StorageSchedule& store : schedule.storage) {
    add_to(storage.mw, store.discharge);
    add_to(taken, store.charge);
  }
  for (const Layer& layer : {renewables, storage, shortage}) {
    if (std::accumulate(layer.mw.begin(), layer.mw.end(), 0.0) > 1e-3) layers.push_back(layer);
  }
  Chart chart(period_axis(reported.input), {0, *std::max_element(taken.begin(), taken.end()), "MW"},
              340);
  std::vector<LegendEntry> entries;
  Series below(load.size(), 0);
  for (const Layer& layer : layers) {
    const Chart::Points lower = steps_of(below);
    add_to(below, layer.mw);
    chart.area(steps_of(below), lower, layer.key.colour, layer.key.label);
    entries.push_back(layer.key);
  }
  chart.line(steps_of(load), "#111");
  entries.push_back({"#111", "Load"});
  if (taken != load) {
    chart.line(steps_of(taken), "#111", true);
    entries.push_back({"repeating-linear-gradient(90deg,#111 0 3px,#fff 3px 5px)",
                       "With charging and flexible load"});
  }
  return "<section><h2>Dispatch</h2>" + chart.str("Output stacked against the load") +
         legend(entries) + "</section>\n";
}

std::string commitment_section(const Reported& reported) {
  const bool shows_all = reported.input.units.size() <= rows_a_picture;
  std::vector<int> shown;
  std::array<std::vector<int>, 2> steady;
  for (const RankedUnit& unit : merit_order(reported)) {
    const std::vector<int>& on = reported.schedule.units[unit.index].on;
    const bool switches =
        std::adjacent_find(on.begin(), on.end(), std::not_equal_to<>()) != on.end();
    (shows_all || switches ? shown : steady[on.front() != 0 ? 1 : 0]).push_back(unit.index);
  }
  if (reported.input.units.empty()) return "";
  std::string html = fmt::format(
      "<section class=long><h2>On and off</h2><p>{}, cheapest first. A bar is a time on.</p>",
      shows_all ? "Every unit" : "The units that start or stop");
  html += name_list(reported.input, steady[1], "On") + name_list(reported.input, steady[0], "Off");
  // Each picture fits a printed page.
  for (size_t first = 0; first < shown.size(); first += rows_a_picture)
    html += unit_rows(
        reported, std::span(shown).subspan(first, std::min(rows_a_picture, shown.size() - first)));
  return html + "</section>\n";
}

std::string price_section(const Case& input, const MarketPrices& prices) {
  const Table loads = bus_loads(input);
  if (prices.bus.size() != loads.size()) return "";
  Series least(input.periods, no_limit);
  Series most(input.periods, -no_limit);
  Series mean(input.periods, 0);
  for (int t = 0; t < input.periods; ++t) {
    double weights = 0;
    for (size_t bus = 0; bus < loads.size(); ++bus) {
      const double price = prices.bus[bus].at(t);
      const double weight = std::max(1e-9, loads[bus][t]);
      least[t] = std::min(least[t], price);
      most[t] = std::max(most[t], price);
      mean[t] += weight * price;
      weights += weight;
    }
    mean[t] /= weights;
  }
  Axis dollars{std::min(0.0, *std::min_element(least.begin(), least.end())),
               *std::max_element(most.begin(), most.end()), "$/MWh"};
  for (const Series& reserve : prices.reserve)
    dollars.most = std::max(dollars.most, *std::max_element(reserve.begin(), reserve.end()));
  Chart chart(period_axis(input), dollars, 240);
  std::vector<LegendEntry> entries{
      {"#33487f", loads.size() > 1 ? "Energy, weighted by load" : "Energy"}};
  if (loads.size() > 1) {
    entries.push_back({"#c5dcee", "From the cheapest bus to the dearest"});
    chart.area(steps_of(most), steps_of(least), entries.back().colour, entries.back().label);
  }
  chart.line(steps_of(mean), entries.front().colour);
  for (size_t r = 0; r < std::min<size_t>({5, prices.reserve.size(), input.reserves.size()}); ++r) {
    entries.push_back({std::string(colour(5 + r)), "Reserve " + input.reserves[r].name});
    chart.line(steps_of(prices.reserve[r]), entries.back().colour);
  }
  return fmt::format("<section><h2>Prices</h2><p>{}.</p>{}{}</section>\n",
                     prices.kind == Pricing::convex_hull
                         ? "Convex-hull prices"
                         : "The cost of one more MW, with the commitment fixed",
                     chart.str("Prices by period"), legend(entries));
}

}  // namespace ucsolve
