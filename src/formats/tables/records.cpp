#include "formats/tables/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "case/fields.hpp"

namespace ucsolve {
namespace {

// One value if all are the same, and no entry if that is empty or `usual`.
void set_cells(TableRecord& thing, const std::string& key, std::vector<double> values,
               double usual = NAN) {
  const auto differ = [](double a, double b) {
    return a != b && !(std::isnan(a) && std::isnan(b));
  };
  if (std::adjacent_find(values.begin(), values.end(), differ) == values.end())
    values.resize(std::min<size_t>(1, values.size()));
  if (values.size() > 1 ||
      (values.size() == 1 && differ(values[0], usual) && !std::isnan(values[0])))
    thing.numbers[key] = std::move(values);
}

template <class Period, class Read>
std::vector<double> cells_of(const std::vector<Period>& periods, const Read& read) {
  std::vector<double> values;
  values.reserve(periods.size());
  for (const Period& period : periods) values.push_back(std::invoke(read, period));
  return values;
}

TableRecord record_at(const std::string& name, const std::string& bus) {
  TableRecord thing{.name = name};
  if (!bus.empty()) thing.texts["bus"] = bus;
  return thing;
}

std::string reserves_cell(const std::vector<std::string>& names) {
  std::string cell;
  for (const std::string& name : names) {
    cell += !cell.empty() ? "|" : name == "none" ? "\\" : "";
    for (const char letter : name)
      cell.append(letter == '|' || letter == '\\' ? "\\" : "").push_back(letter);
  }
  return names.empty() ? "none" : cell;
}

void set_initial_cells(TableRecord& thing, const Initial& initial) {
  thing.texts["initial_state"] = initial.state == InitialState::free ? "free"
                                 : initial.state == InitialState::on ? "on"
                                                                     : "off";
  if (initial.state != InitialState::free) set_cells(thing, "initial_h", {initial.hours});
  if (initial.state == InitialState::on) set_cells(thing, "initial_mw", {initial.mw});
  if (initial.state == InitialState::off)
    set_cells(thing, "initial_startup_limit_mw", {initial.startup_limit_mw.value_or(NAN)});
  set_cells(thing, "initial_reserve_mw", {initial.reserve_mw}, 0);
}

TableRecord unit_record(const Unit& unit) {
  TableRecord thing = record_at(unit.name, unit.bus);
  const std::vector<UnitPeriod> periods =
      unit.by_period.empty() ? std::vector{usual_period(unit)} : unit.by_period;
  set_cells(thing, "min_mw", cells_of(periods, &UnitPeriod::min_mw));
  set_cells(thing, "max_mw", cells_of(periods, &UnitPeriod::max_mw));
  set_cells(thing, "startup_limit_mw", cells_of(periods, &UnitPeriod::startup_limit_mw), no_limit);
  set_cells(thing, "shutdown_limit_mw", cells_of(periods, &UnitPeriod::shutdown_limit_mw),
            begins_above_max(unit.initial, periods.front()) ? NAN : no_limit);
  set_cells(thing, "shutdown_limit_with_reserve_mw", cells_of(periods, [](const UnitPeriod& p) {
              return p.shutdown_limit_with_reserve_mw.value_or(NAN);
            }));
  for (const auto& [key, member] : {std::pair{"min_up_h", &Unit::min_up_h},
                                    {"min_down_h", &Unit::min_down_h},
                                    {"ramp_up_mw_per_h", &Unit::ramp_up_mw_per_h},
                                    {"ramp_down_mw_per_h", &Unit::ramp_down_mw_per_h},
                                    {"shutdown_cost", &Unit::shutdown_cost},
                                    {"exact_quadratic_cost", &Unit::exact_quadratic_cost}})
    set_cells(thing, key, {unit.*member}, Unit().*member);
  size_t points = 0;
  for (const UnitPeriod& period : periods) points = std::max(points, period.cost.size());
  for (size_t k = 0; k < points; ++k) {
    set_cells(thing, fmt::format("mw_{}", k + 1), cells_of(periods, [k](const UnitPeriod& p) {
                return k < p.cost.size() ? p.cost[k].mw : NAN;
              }));
    set_cells(thing, fmt::format("cost_{}", k + 1), cells_of(periods, [k](const UnitPeriod& p) {
                return k < p.cost.size() ? p.cost[k].cost_per_h : NAN;
              }));
  }
  if (unit.startup_cost.size() == 1)
    set_cells(thing, "startup_cost", {unit.startup_cost.front().cost}, 0);
  for (size_t k = 0; unit.startup_cost.size() > 1 && k < unit.startup_cost.size(); ++k) {
    set_cells(thing, fmt::format("startup_after_h_{}", k + 1), {unit.startup_cost[k].after_h});
    set_cells(thing, fmt::format("startup_cost_{}", k + 1), {unit.startup_cost[k].cost});
  }
  set_cells(thing, "must_run", {unit.must_run ? 1.0 : 0.0}, 0);
  set_cells(thing, "commitment", cells_of(unit.commitment, [](const std::optional<bool>& on) {
              return !on ? NAN : *on ? 1.0 : 0.0;
            }));
  if (unit.reserves) thing.texts["reserves"] = reserves_cell(*unit.reserves);
  set_initial_cells(thing, unit.initial);
  return thing;
}

TableRecord storage_record(const Storage& store) {
  TableRecord thing = record_at(store.name, store.bus);
  set_cells(thing, "initial_level_mwh", {store.initial_level_mwh});
  each_field<StoragePeriod>([&](const auto& field) {
    set_cells(thing, std::string(field.key), cells_of(store.by_period, field.member),
              field.absent.is_required() ? NAN : StoragePeriod().*field.member);
  });
  return thing;
}

TableRecord line_record(const Line& line, bool is_outage) {
  TableRecord thing{.name = line.name, .texts = {{"from", line.from}, {"to", line.to}}};
  set_cells(thing, "reactance_pu", {line.reactance_pu});
  set_cells(thing, "limit_mw", line.limit_mw);
  set_cells(thing, "reverse_limit_mw", line.reverse_limit_mw);
  set_cells(thing, "emergency_limit_mw", line.emergency_limit_mw);
  set_cells(thing, "overload_cost_per_mwh", line.overload_cost_per_mwh);
  set_cells(thing, "phase_shift_deg", {line.phase_shift_deg}, 0);
  set_cells(thing, "outage", {is_outage ? 1.0 : 0.0}, 0);
  return thing;
}

TableRecord system_record(const Case& input) {
  TableRecord system{.texts = {{"name", input.name}}};
  if (input.buses.empty()) system.numbers["load_mw"] = input.load_mw;
  set_cells(system, "period_minutes", {input.period_minutes});
  set_cells(system, "capacity_margin", input.capacity_margin);
  set_cells(system, "shortage_cost_per_mwh", input.shortage_cost_per_mwh);
  set_cells(system, "reserve_uses_ramp_down", {input.reserve_uses_ramp_down ? 1.0 : 0.0}, 0);
  set_cells(system, "base_mva", {input.base_mva}, Case().base_mva);
  set_cells(system, "flow_factor_cutoff", {input.flow_factor_cutoff}, 0);
  set_cells(system, "outage_factor_cutoff", {input.outage_factor_cutoff}, 0);
  return system;
}

}  // namespace

TableCase records_of(const Case& input) {
  TableCase tables{system_record(input), {{"units", {}}}, input.periods};
  for (const Unit& unit : input.units) tables.things["units"].push_back(unit_record(unit));
  for (const Storage& store : input.storage)
    tables.things["storage"].push_back(storage_record(store));
  const std::set<std::string> outages(input.outages.begin(), input.outages.end());
  for (const Line& line : input.lines)
    tables.things["lines"].push_back(line_record(line, outages.contains(line.name)));
  for (const Bus& bus : input.buses) {
    TableRecord& thing = tables.things["buses"].emplace_back(record_at(bus.name, ""));
    set_cells(thing, "load_mw", bus.load_mw, 0);
    set_cells(thing, "reference", {bus.reference ? 1.0 : 0.0}, 0);
  }
  for (const Renewable& source : input.renewables) {
    TableRecord& thing =
        tables.things["renewables"].emplace_back(record_at(source.name, source.bus));
    set_cells(thing, "min_mw", source.min_mw, 0);
    set_cells(thing, "max_mw", source.max_mw);
    set_cells(thing, "cost_per_mwh", source.cost_per_mwh);
  }
  for (const FlexibleLoad& load : input.flexible_loads) {
    TableRecord& thing =
        tables.things["flexible_loads"].emplace_back(record_at(load.name, load.bus));
    set_cells(thing, "max_mw", load.max_mw);
    set_cells(thing, "value_per_mwh", load.value_per_mwh);
  }
  for (const Reserve& reserve : input.reserves) {
    TableRecord& thing = tables.things["reserves"].emplace_back(record_at(reserve.name, ""));
    set_cells(thing, "mw", reserve.mw);
    set_cells(thing, "shortfall_cost_per_mwh", {reserve.shortfall_cost_per_mwh.value_or(NAN)});
  }
  return tables;
}

}  // namespace ucsolve
