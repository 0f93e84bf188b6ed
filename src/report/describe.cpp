#include "ucsolve/describe.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/layout.hpp"
#include "case/tangents.hpp"
#include "case/validate.hpp"
#include "problem/groups.hpp"

namespace ucsolve {

std::string describe(const Case& input) {
  validate(input);
  const Layout layout(input);
  const Problem problem = make_problem(with_tangents(input));
  const std::vector<double> load = total_load(input);
  double capacity = 0;
  for (const Plant& plant : problem.plants) capacity += plant.design.max_mw;

  std::string text;
  const auto add = [&](std::string_view label, const std::string& value) {
    text += fmt::format("{:<16}{}\n", label, value);
  };
  const auto add_count = [&](std::string_view label, size_t count) {
    if (count > 0) add(label, std::to_string(count));
  };
  add("case", input.name);
  add("periods", fmt::format("{} of {} minutes", input.periods, input.period_minutes));
  add("load", fmt::format("{:.1f} to {:.1f} MW", *std::min_element(load.begin(), load.end()),
                          *std::max_element(load.begin(), load.end())));
  add("units", fmt::format("{}, of {} kinds, with {:.1f} MW", input.units.size(),
                           group_plants(problem, Alike::design).size(), capacity));
  add_count("renewables", input.renewables.size());
  add_count("flexible loads", input.flexible_loads.size());
  add_count("storage", input.storage.size());
  for (const Reserve& reserve : input.reserves) {
    add("reserve", fmt::format("{}: up to {:.1f} MW, {}", reserve.name,
                               *std::max_element(reserve.mw.begin(), reserve.mw.end()),
                               reserve.shortfall_cost_per_mwh ? "shortfall at a price" : "hard"));
  }
  if (!input.capacity_margin.empty()) {
    add("margin", fmt::format("up to {:g}%", 100 * *std::max_element(input.capacity_margin.begin(),
                                                                     input.capacity_margin.end())));
  }
  add("shortage", input.shortage_cost_per_mwh.empty() ? "not allowed" : "at a price");
  if (input.buses.empty()) return text;
  add_count("buses", input.buses.size());
  add_count("islands", layout.islands());
  add("lines", fmt::format("{}, of which {} have limits", input.lines.size(),
                           std::count_if(input.lines.begin(), input.lines.end(), has_limits)));
  add("outages", fmt::format("{}, and {} skipped that would split the grid", layout.outages.size(),
                             layout.splitting_outages.size()));
  return text;
}

}  // namespace ucsolve
