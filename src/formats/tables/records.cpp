#include "formats/tables/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <span>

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

// The cells of one member; nothing for one that is no number, flag or series.
template <class Value>
std::vector<double> numbers_of(const Value& value) {
  if constexpr (std::is_arithmetic_v<Value>) return {static_cast<double>(value)};
  if constexpr (std::is_same_v<Value, std::optional<double>>) return {value.value_or(NAN)};
  if constexpr (std::is_same_v<Value, std::vector<double>>) return value;
  return {};
}

// Every plain field of a thing; or of its periods, which give one value each.
template <class Thing>
void set_fields(TableRecord& thing, std::span<const Thing> periods) {
  const Thing usual{};
  each_field<Thing>([&](const auto& field) {
    const std::string key(field.key);
    std::vector<double> values;
    for (const Thing& period : periods) {
      const auto& value = period.*field.member;
      if constexpr (std::is_same_v<decltype(value), const std::string&>) {
        if (!value.empty()) thing.texts[key] = value;
      }
      for (const double number : numbers_of(value)) values.push_back(number);
    }
    // An empty series and one of zeros are not the same case, unless zeros are the default.
    const std::vector<double> own = numbers_of(usual.*field.member);
    set_cells(thing, key, std::move(values),
              field.absent.is_required() ? NAN
              : own.empty()              ? field.absent.value
                                         : own.front());
  });
}

template <class Thing>
TableRecord record_of(const Thing& thing) {
  TableRecord cells{.name = thing.name};
  set_fields(cells, std::span(&thing, 1));
  return cells;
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
  TableRecord thing = record_of(unit);
  const std::vector<UnitPeriod> periods =
      unit.by_period.empty() ? std::vector{usual_period(unit)} : unit.by_period;
  set_fields<UnitPeriod>(thing, periods);
  if (begins_above_max(unit.initial, periods.front()))
    set_cells(thing, "shutdown_limit_mw", cells_of(periods, &UnitPeriod::shutdown_limit_mw));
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
  set_cells(thing, "commitment", cells_of(unit.commitment, [](const std::optional<bool>& on) {
              return !on ? NAN : *on ? 1.0 : 0.0;
            }));
  if (unit.reserves) thing.texts["reserves"] = reserves_cell(*unit.reserves);
  set_initial_cells(thing, unit.initial);
  return thing;
}

}  // namespace

std::vector<double> total_load_of(const TableCase& tables) {
  std::vector<double> load(tables.periods);
  const auto add = [&](const TableRecord& part) {
    for (int t = 0; t < tables.periods && part.has("load_mw"); ++t)
      load[t] += part.or_zero("load_mw", t);
  };
  add(tables.system);
  if (tables.things.contains("buses"))
    std::for_each(tables.things.at("buses").begin(), tables.things.at("buses").end(), add);
  return load;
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

TableCase records_of(const Case& input) {
  TableCase tables{record_of(input), {{"units", {}}}, input.periods};
  TableRecord& system = tables.system;
  system.texts["name"] = input.name;
  system.numbers.erase("periods");
  system.numbers["period_minutes"] = {input.period_minutes};
  if (input.buses.empty()) system.numbers["load_mw"] = input.load_mw;
  for (const Unit& unit : input.units) tables.things["units"].push_back(unit_record(unit));
  for (const Storage& store : input.storage) {
    TableRecord& thing = tables.things["storage"].emplace_back(record_of(store));
    set_fields<StoragePeriod>(thing, store.by_period);
    thing.numbers["initial_level_mwh"] = {store.initial_level_mwh};
  }
  const std::set<std::string> outages(input.outages.begin(), input.outages.end());
  for (const Line& line : input.lines)
    set_cells(tables.things["lines"].emplace_back(record_of(line)), "outage",
              {outages.contains(line.name) ? 1.0 : 0.0}, 0);
  const auto add = [&](std::string_view kind, const auto& things) {
    for (const auto& thing : things) tables.things[kind].push_back(record_of(thing));
  };
  add("buses", input.buses);
  add("renewables", input.renewables);
  add("flexible_loads", input.flexible_loads);
  add("reserves", input.reserves);
  return tables;
}

}  // namespace ucsolve
