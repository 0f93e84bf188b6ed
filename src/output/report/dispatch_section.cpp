#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <set>

#include "data/case/layout.hpp"
#include "data/case/wording.hpp"
#include "output/report/markup.hpp"
#include "output/report/sections.hpp"
#include "output/report/time_span.hpp"

namespace ucsolve {
namespace {

constexpr size_t most_bands = 9;
constexpr size_t most_kinds = 12;

struct Layer {
  LegendEntry key;
  Series mw;
};

// Too many units to tell apart are joined by their cost. The dearer layers hold less energy, since
// that is where the schedule moves.
std::vector<Layer> unit_layers(const Reported& reported) {
  auto units = merit_order(reported);
  std::erase_if(units, [](const auto& unit) { return unit.first == no_limit; });
  double left = 0;
  for (const auto& [per_mwh, unit] : units) left += unit->mwh;
  std::vector<Layer> layers;
  for (size_t first = 0, end = 0; first < units.size(); first = end) {
    const size_t layers_left = most_bands - layers.size();
    const double share =
        layers_left == 1 ? no_limit : left * 2 / static_cast<double>(layers_left + 1);
    Series mw;
    double mwh = 0;
    do {
      add_to(mw, *units[end].second->output);
      mwh += units[end++].second->mwh;
    } while (end < units.size() && units.size() - end >= layers_left &&
             mwh + units[end].second->mwh / 2 < share);
    left -= mwh;
    const int decimals = decimals_for(units[end - 1].first, 1, 2);
    const std::string least = grouped(units[first].first, decimals);
    const std::string most = grouped(units[end - 1].first, decimals);
    const std::string label =
        end == first + 1
            ? units[first].second->name
            : fmt::format("{} units at {} $/MWh", end - first,
                          least == most ? least : fmt::format("{} to {}", least, most));
    layers.push_back({{std::string(colour(layers.size())), label}, std::move(mw)});
  }
  layers.push_back({{"#5fae6e", "Renewables"}, {}});
  layers.push_back({{"#6c5bc4", "From storage"}, {}});
  for (const AssetAccount& account : reported.books.assets) {
    if (account.of != AssetAccount::Of::unit)
      add_to(layers[layers.size() - (account.of == AssetAccount::Of::store ? 1 : 2)].mw,
             above_zero(*account.output));
  }
  return layers;
}

// The colours by which the field knows its fuels, each with words that begin one of a kind's.
std::string_view customary_colour(std::string kind) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 24> colours{
      {{"nuclear", "#9c3f6b"}, {"lignite", "#8a7560"}, {"coal", "#4a4f59"},
       {"ccgt", "#e6953c"},    {"ocgt", "#c9552f"},    {"gas", "#e6953c"},
       {"ng", "#e6953c"},      {"oil", "#7a3b22"},     {"diesel", "#7a3b22"},
       {"batter", "#6c5bc4"},  {"pump", "#c79ac9"},    {"stor", "#6c5bc4"},
       {"hydro", "#2f6db5"},   {"water", "#2f6db5"},   {"offshore", "#3f9c9a"},
       {"wind", "#7fc4dd"},    {"onshore", "#7fc4dd"}, {"solar", "#f2cf4a"},
       {"pv", "#f2cf4a"},      {"bio", "#3f7d46"},     {"renewable", "#5fae6e"},
       {"geo", "#b5838d"},     {"waste", "#a3a05a"},   {"other", "#8d939b"}}};
  for (char& letter : kind) {
    const auto byte = static_cast<unsigned char>(letter);
    letter = std::isalpha(byte) ? static_cast<char>(std::tolower(byte)) : ' ';
  }
  kind.insert(0, " ");
  for (const auto& [word, fill] : colours) {
    if (kind.find(fmt::format(" {}", word)) != std::string::npos) return fill;
  }
  return "";
}

void choose_colours(std::vector<Layer>& layers) {
  constexpr std::array spare{"#33487f", "#c9552f", "#3f9c9a", "#d9c27a", "#c79ac9",
                             "#8a7560", "#5fae6e", "#4c8fc4", "#b5838d", "#a3a05a",
                             "#9c3f6b", "#e6953c", "#8d939b"};
  static_assert(spare.size() > most_kinds);
  std::set<std::string_view> used{""};
  for (Layer& layer : layers) {
    const std::string_view fill = customary_colour(layer.key.label);
    if (used.insert(fill).second) layer.key.colour = fill;
  }
  for (Layer& layer : layers) {
    for (size_t k = 0; layer.key.colour.empty(); ++k) {
      if (used.insert(spare[k]).second) layer.key.colour = spare[k];
    }
  }
}

// Units at the bottom, cheapest first; then renewables, then stores.
std::vector<Layer> kind_layers(std::vector<KindTotal> kinds, double least_mwh) {
  // A kind that also takes power may have given some.
  std::erase_if(kinds, [&](const KindTotal& kind) {
    return kind.mwh <= least_mwh && kind.of != AssetAccount::Of::renewable;
  });
  if (kinds.size() > most_kinds) {
    KindTotal& rest = kinds[most_kinds - 1];
    rest.label = fmt::format("{} other kinds", kinds.size() + 1 - most_kinds);
    for (size_t k = most_kinds; k < kinds.size(); ++k)
      rest.members.insert(rest.members.end(), kinds[k].members.begin(), kinds[k].members.end());
    kinds.resize(most_kinds);
  }
  std::stable_sort(kinds.begin(), kinds.end(), [](const KindTotal& a, const KindTotal& b) {
    return std::pair(a.of, a.cost / std::max(a.mwh, 1e-9)) <
           std::pair(b.of, b.cost / std::max(b.mwh, 1e-9));
  });
  std::vector<Layer> layers;
  for (const KindTotal& kind : kinds) {
    Layer& layer = layers.emplace_back(Layer{{"", kind.label}, {}});
    for (const AssetAccount* member : kind.members) add_to(layer.mw, above_zero(*member->output));
  }
  choose_colours(layers);
  return layers;
}

struct Stack {
  std::vector<Layer> layers;
  Series load;
  Series taken;  // With all else that takes power, which these words name.
  std::vector<std::string_view> takers;
};

Stack stack_of(const Reported& reported) {
  const std::vector<KindTotal> kinds = kinds_of(reported.books.assets);
  Stack stack{kinds.empty() ? unit_layers(reported) : kind_layers(kinds, reported.least_mwh),
              total_load(reported.input), total_load(reported.input)};
  const Schedule& schedule = reported.schedule;
  const auto is_none = [&](const Series& mw) {
    return energy_of(reported.input, mw) <= reported.least_mwh;
  };
  const auto take = [&](std::string_view taker, const Series& mw) {
    if (is_none(mw)) return;
    add_to(stack.taken, mw);
    stack.takers.push_back(taker);
  };
  const auto below_zero = [](Series mw) {
    for (double& value : mw) value = std::max(0.0, -value);
    return mw;
  };
  std::array<Series, 4> sums;
  for (const StorageSchedule& store : schedule.storage) add_to(sums[0], store.charge);
  for (const PowerSchedule& load : schedule.flexible_loads) add_to(sums[1], load.power);
  for (const PowerSchedule& source : schedule.renewables) add_to(sums[1], below_zero(source.power));
  for (const Series& bus : schedule.surplus) add_to(sums[2], bus);
  for (const Series& bus : schedule.shortage) add_to(sums[3], bus);
  const Series losses = link_losses(reported.input, schedule);
  take("charging", sums[0]);
  take("flexible load", sums[1]);
  take("the links' losses", above_zero(losses));
  take("surplus", sums[2]);
  stack.layers.push_back({{"#c9cdd4", "Gained in links"}, below_zero(losses)});
  stack.layers.push_back({{"#e0202c", "Not served"}, sums[3]});
  std::erase_if(stack.layers, [&](const Layer& layer) { return is_none(layer.mw); });
  return stack;
}

std::string stack_chart(const Stack& stack, const TimeSpan& span) {
  const Series taken = span.means(stack.taken);
  Chart chart(span.axis(), {0, *std::max_element(taken.begin(), taken.end()), "MW"}, 280);
  std::vector<LegendEntry> entries;
  Series below(taken.size(), 0);
  for (const Layer& layer : stack.layers) {
    const Chart::Points lower = span.stairs(below);
    add_to(below, span.means(layer.mw));
    chart.area(span.stairs(below), lower, layer.key.colour, layer.key.label);
    entries.push_back(layer.key);
  }
  chart.line(span.stairs(span.means(stack.load)), "#111");
  entries.push_back({"#111", "Load"});
  if (!stack.takers.empty()) {
    chart.line(span.stairs(taken), "#111", true);
    entries.push_back({"repeating-linear-gradient(90deg,#111 0 3px,#fff 3px 5px)",
                       fmt::format("With {}", fmt::join(stack.takers, ", "))});
  }
  return chart.str("Output stacked against the load") + legend(entries);
}

}  // namespace

Series above_zero(Series series) {
  for (double& value : series) value = std::max(0.0, value);
  return series;
}

void add_to(Series& sum, const Series& more) {
  sum.resize(more.size(), 0);
  std::transform(sum.begin(), sum.end(), more.begin(), sum.begin(), std::plus<>());
}

std::vector<std::pair<double, const AssetAccount*>> merit_order(const Reported& reported) {
  std::vector<std::pair<double, const AssetAccount*>> units;
  for (const AssetAccount& unit : reported.books.assets) {
    if (unit.of != AssetAccount::Of::unit) continue;
    units.emplace_back(
        unit.mwh > reported.least_mwh ? (unit.at_minimum + unit.running) / unit.mwh : no_limit,
        &unit);
  }
  std::sort(units.begin(), units.end());
  return units;
}

std::string dispatch_section(const Reported& reported) {
  const Case& input = reported.input;
  const Stack stack = stack_of(reported);
  const TimeSpan whole(input);
  std::string html = "<section><h2>Dispatch</h2>" + stack_chart(stack, whole);
  // Means hide the daily cycle, so the periods around the peak are also drawn one by one.
  if (whole.periods_a_step() > 1) {
    const int length = static_cast<int>(std::clamp(7 * 1440 / input.period_minutes, 24.0, 336.0));
    const auto peak = std::max_element(stack.load.begin(), stack.load.end()) - stack.load.begin();
    const int first = std::clamp(static_cast<int>(peak) - length / 2, 0, input.periods - length);
    html += "<h3>Around the peak load</h3>" +
            stack_chart(stack, TimeSpan(input, first, first + length));
  }
  return html + "</section>\n";
}

}  // namespace ucsolve
