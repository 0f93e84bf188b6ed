// The native case format, version 1.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/curve.hpp"
#include "io/readers.hpp"

namespace ucsolve {
namespace {

// Stands in for a cost that has been reported as unreadable.
Curve unreadable_cost() { return {{NAN, NAN}}; }

Curve read_points(const Json& cost) {
  for (const char* key : {"constant", "linear", "quadratic", "segments"}) {
    if (cost[key].present()) cost[key].fault("cannot stand beside cost.points; keep one form");
  }
  Curve curve;
  for (const Json& point : cost["points"].items()) {
    const std::vector<Json> pair = point.is_list() ? point.items() : std::vector<Json>{};
    if (pair.size() != 2) point.fault("must be a pair [MW, $/h]");
    curve.push_back(pair.size() == 2 ? CostPoint{pair[0].number(), pair[1].number()}
                                     : CostPoint{NAN, NAN});
  }
  return cost["points"].is_list() ? curve : unreadable_cost();
}

Curve read_chords(const Json& cost, const Unit& unit) {
  if (!cost["constant"].present() && !cost["linear"].present() && !cost["quadratic"].present()) {
    cost.fault("needs points, or some of constant, linear and quadratic");
  }
  const double constant = cost["constant"].number_or(0);
  const double linear = cost["linear"].number_or(0);
  const double quadratic = cost["quadratic"].number_or(0);
  int segments = 9;
  if (cost["segments"].present())
    segments = cost["segments"].whole_number(1, most_segments).value_or(1);
  if (quadratic < 0) {
    cost["quadratic"].fault(fmt::format("is {}, but a convex cost needs at least 0", quadratic));
  }
  if (quadratic < 0 || !(0 <= unit.min_mw && unit.min_mw <= unit.max_mw)) return unreadable_cost();
  Curve curve;
  for (int k = 0; k <= segments; ++k) {
    const double mw = std::lerp(unit.min_mw, unit.max_mw, static_cast<double>(k) / segments);
    if (k > 0 && mw == curve.back().mw) continue;
    curve.push_back({mw, constant + linear * mw + quadratic * mw * mw});
  }
  return curve;
}

Curve read_cost(const Json& cost, const Unit& unit) {
  if (!cost.require_object()) return unreadable_cost();
  cost.expect_keys({"points", "constant", "linear", "quadratic", "segments"});
  return cost["points"].present() ? read_points(cost) : read_chords(cost, unit);
}

std::vector<StartupCost> read_startup_cost(const Json& cost) {
  if (!cost.is_list()) return {{0, cost.number_or(0)}};
  std::vector<StartupCost> entries;
  for (const Json& entry : cost.items()) {
    if (!entry.require_object()) continue;
    entry.expect_keys({"after_h", "cost"});
    entries.push_back({entry["after_h"].number(), entry["cost"].number()});
  }
  return entries;
}

Initial read_initial(const Json& initial) {
  if (initial.is_text() && initial.text() == "free") return {};
  if (!initial.is_object()) {
    initial.fault(
        R"(must be "free", {"on": true, "hours": H, "mw": MW} or {"on": false, "hours": H})");
    return {};
  }
  initial.expect_keys({"on", "hours", "mw"});
  if (initial["on"].flag())
    return {InitialState::on, initial["hours"].number(), initial["mw"].number()};
  return {InitialState::off, initial["hours"].number(), initial["mw"].number_or(0)};
}

Unit read_unit(const Json& entry) {
  entry.expect_keys({"name", "bus", "count", "min_mw", "max_mw", "min_up_h", "min_down_h",
                     "ramp_up_mw_per_h", "ramp_down_mw_per_h", "startup_limit_mw",
                     "shutdown_limit_mw", "shutdown_limit_with_reserve_mw", "startup_cost",
                     "shutdown_cost", "must_run", "cost", "initial"});
  Unit unit;
  unit.min_mw = entry["min_mw"].number();
  unit.max_mw = entry["max_mw"].number();
  unit.min_up_h = entry["min_up_h"].number_or(0);
  unit.min_down_h = entry["min_down_h"].number_or(0);
  unit.ramp_up_mw_per_h = entry["ramp_up_mw_per_h"].number_or(no_limit);
  unit.ramp_down_mw_per_h = entry["ramp_down_mw_per_h"].number_or(no_limit);
  const double usual_limit = unit.max_mw >= 0 ? std::max(unit.max_mw, unit.min_mw) : NAN;
  unit.startup_limit_mw = entry["startup_limit_mw"].number_or(usual_limit);
  unit.shutdown_limit_mw = entry["shutdown_limit_mw"].number_or(usual_limit);
  if (const Json limit = entry["shutdown_limit_with_reserve_mw"]; limit.present()) {
    unit.shutdown_limit_with_reserve_mw = limit.number();
  }
  unit.startup_cost = read_startup_cost(entry["startup_cost"]);
  unit.shutdown_cost = entry["shutdown_cost"].number_or(0);
  unit.must_run = entry["must_run"].present() && entry["must_run"].flag();
  unit.cost = read_cost(entry["cost"], unit);
  unit.initial = read_initial(entry["initial"]);
  return unit;
}

// An entry without a readable name goes by its place in the list in later messages.
std::string read_name(const Json& entry, size_t index) {
  const std::string name = entry["name"].text();
  return entry["name"].is_text() ? name : fmt::format("number {}", index + 1);
}

bool has_room(const Json& entry, const Case& input, int more) {
  const double total = static_cast<double>(input.units.size() + input.renewables.size()) + more;
  if (total <= most_units && total * input.periods <= most_unit_periods) return true;
  entry.fault(fmt::format("takes the case past the limit of {} units, or of {} units times periods",
                          most_units, most_unit_periods));
  return false;
}

void read_units(const Json& root, Case& input) {
  const std::vector<Json> items = root["units"].items();
  for (size_t i = 0; i < items.size(); ++i) {
    if (!items[i].require_object()) continue;
    const std::string name = read_name(items[i], i);
    const Json entry = items[i].describing(fmt::format("unit \"{}\"", name));
    if (entry["bus"].present() && !root["buses"].present()) {
      entry["bus"].fault("is given, but the case has no buses");
    }
    Unit unit = read_unit(entry);
    const bool counted = entry["count"].present();
    const int count = counted ? entry["count"].whole_number(1, most_units).value_or(1) : 1;
    if (!has_room(counted ? entry["count"] : entry, input, count)) return;
    for (int copy = 1; copy <= count; ++copy) {
      unit.name = counted ? fmt::format("{}-{}", name, copy) : name;
      input.units.push_back(unit);
    }
  }
}

void read_renewables(const Json& list, Case& input) {
  const std::vector<Json> items = list.items();
  for (size_t i = 0; i < items.size(); ++i) {
    if (!items[i].require_object()) continue;
    const std::string name = read_name(items[i], i);
    const Json entry = items[i].describing(fmt::format("renewable \"{}\"", name));
    if (!has_room(entry, input, 1)) return;
    entry.expect_keys({"name", "min_mw", "max_mw"});
    input.renewables.push_back({name,
                                entry["min_mw"].present()
                                    ? entry["min_mw"].series_or_constant(input.periods)
                                    : std::vector<double>(input.periods, 0),
                                entry["max_mw"].series_or_constant(input.periods)});
  }
}

// In a Case, an empty series means that there is no such rule; in a file it is a mistake.
std::vector<double> read_rule(const Json& rule, int periods) {
  if (!rule.present()) return {};
  std::vector<double> values = rule.series_or_constant(periods);
  if (rule.is_list() && values.empty())
    rule.fault("is an empty list; give one value, or one a period");
  return values;
}

}  // namespace

Case read_native(const Json& root) {
  root.expect_keys({"format", "version", "name", "periods", "period_minutes", "load_mw",
                    "reserve_mw", "capacity_margin", "units", "renewables", "buses", "lines"});
  for (const char* key : {"buses", "lines"}) {
    if (root[key].present()) root[key].fault("is given, but this version cannot schedule networks");
  }
  Case input;
  if (root["name"].present()) input.name = root["name"].text();
  input.periods = root["periods"].whole_number(1, most_periods).value_or(0);
  input.period_minutes = root["period_minutes"].number_or(60);
  input.load_mw = root["buses"].present() ? std::vector<double>(input.periods, NAN)
                                          : root["load_mw"].series(input.periods);
  input.reserve_mw = read_rule(root["reserve_mw"], input.periods);
  input.capacity_margin = read_rule(root["capacity_margin"], input.periods);
  read_units(root, input);
  if (root["renewables"].present()) read_renewables(root["renewables"], input);
  return input;
}

}  // namespace ucsolve
