// The native case format, versions 1 and 2.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/curve.hpp"
#include "case/layout.hpp"
#include "case/outage.hpp"
#include "formats/readers.hpp"

namespace ucsolve {
namespace {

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

Curve read_chords(const Json& cost, const UnitPeriod& unit) {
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
  const double most = is_outage(unit.min_mw, unit.max_mw) ? unit.min_mw : unit.max_mw;
  if (quadratic < 0 || !(0 <= unit.min_mw && unit.min_mw <= most)) return unreadable_cost();
  return chords(unit.min_mw, most, segments, {constant, linear, quadratic});
}

Curve read_cost(const Json& cost, const UnitPeriod& unit) {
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
  initial.expect_keys({"on", "hours", "mw", "startup_limit_mw", "reserve_mw"});
  if (initial["on"].flag())
    return {InitialState::on,
            initial["hours"].number(),
            initial["mw"].number(),
            {},
            initial["reserve_mw"].number_or(0)};
  return {InitialState::off, initial["hours"].number(), initial["mw"].number_or(0),
          initial["startup_limit_mw"].optional_number()};
}

std::vector<UnitPeriod> read_unit_periods(const Json& entry, int periods) {
  const std::array keys{
      "min_mw", "max_mw", "startup_limit_mw", "shutdown_limit_mw", "shutdown_limit_with_reserve_mw",
      "cost"};
  const bool varies =
      std::any_of(keys.begin(), keys.end(), [&](const char* key) { return entry[key].is_list(); });
  std::vector<UnitPeriod> all;
  for (int t = 0; t < (varies ? periods : 1); ++t) {
    const auto field = [&](const char* key) { return entry[key].in_period(t, periods); };
    UnitPeriod& unit = all.emplace_back(
        UnitPeriod{.min_mw = field("min_mw").number(), .max_mw = field("max_mw").number()});
    const double usual_limit = unit.max_mw >= 0 ? std::max(unit.max_mw, unit.min_mw) : NAN;
    unit.startup_limit_mw = field("startup_limit_mw").number_or(usual_limit);
    unit.shutdown_limit_mw = field("shutdown_limit_mw").number_or(usual_limit);
    unit.shutdown_limit_with_reserve_mw = field("shutdown_limit_with_reserve_mw").optional_number();
    unit.cost = read_cost(field("cost"), unit);
    if (varies && static_cast<double>(unit.cost.size()) * periods > most_cost_points) {
      entry["cost"].fault(
          fmt::format("is past the limit of {} cost points in all periods", most_cost_points));
      return {};
    }
  }
  return all;
}

std::string read_bus(const Json& entry) {
  return entry["bus"].present() ? entry["bus"].text() : "";
}

std::string read_kind(const Json& entry) {
  return entry["kind"].present() ? entry["kind"].text() : "";
}

std::vector<std::string> read_names(const Json& list) {
  std::vector<std::string> names;
  for (const Json& name : list.items()) names.push_back(name.text());
  return names;
}

Unit read_unit(const Json& entry, int periods) {
  entry.expect_keys({"name",
                     "bus",
                     "count",
                     "min_mw",
                     "max_mw",
                     "min_up_h",
                     "min_down_h",
                     "ramp_up_mw_per_h",
                     "ramp_down_mw_per_h",
                     "startup_limit_mw",
                     "shutdown_limit_mw",
                     "shutdown_limit_with_reserve_mw",
                     "startup_cost",
                     "shutdown_cost",
                     "must_run",
                     "cost",
                     "initial",
                     "reserves",
                     "commitment",
                     "kind"});
  Unit unit;
  set_periods(unit, read_unit_periods(entry, periods));
  unit.bus = read_bus(entry);
  unit.kind = read_kind(entry);
  unit.min_up_h = entry["min_up_h"].number_or(0);
  unit.min_down_h = entry["min_down_h"].number_or(0);
  unit.ramp_up_mw_per_h = entry["ramp_up_mw_per_h"].number_or(no_limit);
  unit.ramp_down_mw_per_h = entry["ramp_down_mw_per_h"].number_or(no_limit);
  unit.startup_cost = read_startup_cost(entry["startup_cost"]);
  unit.shutdown_cost = entry["shutdown_cost"].number_or(0);
  unit.must_run = entry["must_run"].flag_or(false);
  unit.initial = read_initial(entry["initial"]);
  if (entry["reserves"].present()) unit.reserves = read_names(entry["reserves"]);
  unit.commitment = read_commitment(entry["commitment"]);
  return unit;
}

Renewable read_renewable(const Json& entry, int periods) {
  entry.expect_keys({"name", "bus", "min_mw", "max_mw", "cost_per_mwh", "kind"});
  return {"",
          entry["min_mw"].series_or(periods, 0),
          entry["max_mw"].series_or_constant(periods),
          entry["cost_per_mwh"].optional_series(periods),
          read_bus(entry),
          read_kind(entry)};
}

FlexibleLoad read_flexible_load(const Json& entry, int periods) {
  entry.expect_keys({"name", "bus", "max_mw", "value_per_mwh"});
  return {"", entry["max_mw"].series_or_constant(periods),
          entry["value_per_mwh"].series_or_constant(periods), read_bus(entry)};
}

Storage read_storage(const Json& entry, int periods) {
  std::vector<std::string_view> keys{
      "name",         "bus", "initial_level_mwh", "final_min_level_mwh", "final_max_level_mwh",
      "simultaneous", "kind"};
  Storage store{"", entry["initial_level_mwh"].number_or(0), std::vector<StoragePeriod>(periods),
                read_bus(entry), read_kind(entry)};
  for (const StorageField& field : storage_fields) {
    keys.push_back(field.key);
    if (entry[field.key].present() || field.key.starts_with("max_"))
      set_storage_field(store, field.member, entry[field.key]);
  }
  entry.expect_keys(keys);
  for (int t = 0; t < periods; ++t)
    store.by_period[t].simultaneous = entry["simultaneous"].in_period(t, periods).flag_or(false);
  narrow_final_level(store, entry["final_min_level_mwh"], entry["final_max_level_mwh"]);
  return store;
}

Reserve read_reserve(const Json& entry, int periods) {
  entry.expect_keys({"name", "mw", "shortfall_cost_per_mwh"});
  return {"", entry["mw"].series_or_constant(periods),
          entry["shortfall_cost_per_mwh"].optional_number()};
}

Bus read_network_bus(const Json& entry, int periods) {
  entry.expect_keys({"name", "load_mw", "reference"});
  return {"", entry["load_mw"].series_or(periods, 0), entry["reference"].flag_or(false)};
}

Line read_line(const Json& entry, int periods) {
  entry.expect_keys({"name", "from", "to", "reactance_pu", "limit_mw", "reverse_limit_mw",
                     "emergency_limit_mw", "overload_cost_per_mwh", "phase_shift_deg"});
  return {"",
          entry["from"].text(),
          entry["to"].text(),
          entry["reactance_pu"].number(),
          entry["limit_mw"].optional_series(periods),
          entry["reverse_limit_mw"].optional_series(periods),
          entry["emergency_limit_mw"].optional_series(periods),
          entry["overload_cost_per_mwh"].optional_series(periods),
          entry["phase_shift_deg"].number_or(0)};
}

size_t cost_points_of(const Unit& unit) {
  size_t points = unit.cost.size() + unit.startup_cost.size();
  for (const UnitPeriod& period : unit.by_period) points += period.cost.size();
  return points;
}

// Only a unit may have a count. An entry without a readable name goes by its place in later
// messages.
template <class Named>
std::vector<Named> read_list(const Json& list, std::string_view kind, int periods,
                             Named (*read)(const Json&, int)) {
  std::vector<Named> things;
  const std::vector<Json> items = list.optional_items();
  const auto is_counted = [](const Json& entry) {
    return std::is_same_v<Named, Unit> && entry["count"].present();
  };
  // What is past the limits is refused before any of it is built.
  double total = 0;
  for (const Json& item : items)
    total += is_counted(item) && item["count"].is_number()
                 ? std::clamp<double>(item["count"].number(), 1, most_units)
                 : 1;
  if (!has_room(list, static_cast<size_t>(total), periods)) return things;
  double points = 0;
  for (size_t i = 0; i < items.size(); ++i) {
    if (!items[i].require_object()) continue;
    std::string name = items[i]["name"].text();
    if (!items[i]["name"].is_text()) name = fmt::format("number {}", i + 1);
    const Json entry = items[i].describing(fmt::format("{} \"{}\"", kind, name));
    const bool counted = is_counted(entry);
    const int count = counted ? entry["count"].whole_number(1, most_units).value_or(1) : 1;
    Named thing = read(entry, periods);
    if constexpr (std::is_same_v<Named, Unit>) {
      points += static_cast<double>(count * cost_points_of(thing));
      if (points > most_cost_points) {
        entry.fault(fmt::format("takes the case past the limit of {} cost points in all",
                                most_cost_points));
        break;
      }
    }
    for (int copy = 1; copy <= count; ++copy) {
      thing.name = counted ? fmt::format("{}-{}", name, copy) : name;
      things.push_back(thing);
    }
  }
  return things;
}

std::vector<std::string> read_outages(const Json& outages, const std::vector<Line>& lines) {
  if (outages.is_text() && outages.text() == "all") return names_of(lines);
  return outages.present() ? read_names(outages) : std::vector<std::string>();
}

}  // namespace

Case read_native(const Json& root) {
  root.expect_keys({"format",
                    "version",
                    "name",
                    "periods",
                    "period_minutes",
                    "load_mw",
                    "reserve_mw",
                    "reserves",
                    "capacity_margin",
                    "units",
                    "renewables",
                    "flexible_loads",
                    "storage",
                    "shortage_cost_per_mwh",
                    "reserve_uses_ramp_down",
                    "buses",
                    "lines",
                    "outages",
                    "base_mva",
                    "flow_factor_cutoff",
                    "outage_factor_cutoff",
                    "start_time"});
  Case input;
  if (root["name"].present()) input.name = root["name"].text();
  if (root["start_time"].present()) input.start_time = root["start_time"].text();
  const int periods = input.periods = root["periods"].whole_number(1, most_periods).value_or(0);
  input.period_minutes = root["period_minutes"].number_or(60);
  input.buses = read_list(root["buses"], "bus", periods, read_network_bus);
  if (input.buses.empty() || root["load_mw"].present())
    input.load_mw = root["load_mw"].series(periods);
  input.reserves = read_list(root["reserves"], "reserve", periods, read_reserve);
  if (root["reserve_mw"].present())
    input.reserves.push_back({"spinning", root["reserve_mw"].series_or_constant(periods), {}});
  input.capacity_margin = root["capacity_margin"].optional_series(periods);
  if (!root["units"].present()) root["units"].fault("is missing; it must be a list");
  input.units = read_list(root["units"], "unit", periods, read_unit);
  input.renewables = read_list(root["renewables"], "renewable", periods, read_renewable);
  input.flexible_loads =
      read_list(root["flexible_loads"], "flexible load", periods, read_flexible_load);
  input.storage = read_list(root["storage"], "storage", periods, read_storage);
  input.shortage_cost_per_mwh = root["shortage_cost_per_mwh"].optional_series(periods);
  input.reserve_uses_ramp_down = root["reserve_uses_ramp_down"].flag_or(false);
  input.lines = read_list(root["lines"], "line", periods, read_line);
  input.outages = read_outages(root["outages"], input.lines);
  input.base_mva = root["base_mva"].number_or(100);
  input.flow_factor_cutoff = root["flow_factor_cutoff"].number_or(0);
  input.outage_factor_cutoff = root["outage_factor_cutoff"].number_or(0);
  return input;
}

}  // namespace ucsolve
