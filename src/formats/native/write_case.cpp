// The native case format, versions 1 and 2. Members at their defaults are left out.
#include <algorithm>

#include "case/layout.hpp"
#include "files/file.hpp"
#include "files/json.hpp"
#include "files/json_writer.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

template <class Thing, class Write>
auto each(const std::vector<Thing>& things, const Write& write) {
  std::vector<decltype(write(things.front()))> written;
  written.reserve(things.size());
  for (const Thing& thing : things) written.push_back(write(thing));
  return written;
}

// One value if it serves for every period, else a list.
std::string by_period(const std::vector<std::string>& values) {
  return std::adjacent_find(values.begin(), values.end(), std::not_equal_to<>()) == values.end()
             ? values.front()
             : json_list(values);
}

std::string json_flag(const std::optional<bool>& flag) {
  return !flag ? "null" : *flag ? "true" : "false";
}

JsonObject located(const std::string& name, const std::string& bus, const std::string& kind = "") {
  JsonObject object;
  object.text("name", name);
  if (!bus.empty()) object.text("bus", bus);
  if (!kind.empty()) object.text("kind", kind);
  return object;
}

std::string write_initial(const Initial& initial) {
  if (initial.state == InitialState::free) return json_string("free");
  JsonObject object;
  object.add("on", json_flag(initial.state == InitialState::on)).number("hours", initial.hours);
  if (initial.reserve_mw > 0) object.number("reserve_mw", initial.reserve_mw);
  if (initial.state == InitialState::on) return object.number("mw", initial.mw).str();
  if (initial.startup_limit_mw) object.number("startup_limit_mw", initial.startup_limit_mw);
  return object.str();
}

std::string write_cost(const UnitPeriod& period) {
  const auto write_point = [](const CostPoint& point) {
    return json_list(std::vector{point.mw, point.cost_per_h});
  };
  return JsonObject().add("points", json_list(each(period.cost, write_point))).str();
}

std::string write_unit(const Unit& unit) {
  const std::vector<UnitPeriod> periods =
      unit.by_period.empty() ? std::vector{usual_period(unit)} : unit.by_period;
  JsonObject object = located(unit.name, unit.bus, unit.kind);
  for (const auto& [key, member] : {std::pair{"min_mw", &UnitPeriod::min_mw},
                                    {"max_mw", &UnitPeriod::max_mw},
                                    {"startup_limit_mw", &UnitPeriod::startup_limit_mw},
                                    {"shutdown_limit_mw", &UnitPeriod::shutdown_limit_mw}}) {
    object.series(
        key, each(periods, [field = member](const UnitPeriod& period) { return period.*field; }));
  }
  const std::string with_reserve = by_period(each(periods, [](const UnitPeriod& period) {
    return json_number(period.shutdown_limit_with_reserve_mw);
  }));
  if (with_reserve != "null") object.add("shutdown_limit_with_reserve_mw", with_reserve);
  for (const auto& [key, member] : {std::pair{"min_up_h", &Unit::min_up_h},
                                    {"min_down_h", &Unit::min_down_h},
                                    {"ramp_up_mw_per_h", &Unit::ramp_up_mw_per_h},
                                    {"ramp_down_mw_per_h", &Unit::ramp_down_mw_per_h},
                                    {"shutdown_cost", &Unit::shutdown_cost}}) {
    if (unit.*member != Unit().*member) object.number(key, unit.*member);
  }
  const auto write_tier = [](const StartupCost& tier) {
    return JsonObject().number("after_h", tier.after_h).number("cost", tier.cost).str();
  };
  if (unit.startup_cost.size() == 1 && unit.startup_cost.front().cost != 0)
    object.number("startup_cost", unit.startup_cost.front().cost);
  if (unit.startup_cost.size() > 1)
    object.add("startup_cost", json_list(each(unit.startup_cost, write_tier)));
  if (unit.must_run) object.add("must_run", "true");
  if (unit.reserves) object.add("reserves", json_list(each(*unit.reserves, json_string)));
  if (std::any_of(unit.commitment.begin(), unit.commitment.end(),
                  [](const std::optional<bool>& on) { return on.has_value(); }))
    object.add("commitment", json_list(each(unit.commitment, json_flag)));
  return object.add("cost", by_period(each(periods, write_cost)))
      .add("initial", write_initial(unit.initial))
      .str();
}

std::string write_renewable(const Renewable& source) {
  return located(source.name, source.bus, source.kind)
      .series("min_mw", source.min_mw)
      .series("max_mw", source.max_mw)
      .series("cost_per_mwh", source.cost_per_mwh)
      .str();
}

std::string write_flexible_load(const FlexibleLoad& load) {
  return located(load.name, load.bus)
      .series("max_mw", load.max_mw)
      .series("value_per_mwh", load.value_per_mwh)
      .str();
}

std::string write_storage(const Storage& store) {
  JsonObject object = located(store.name, store.bus, store.kind);
  object.number("initial_level_mwh", store.initial_level_mwh);
  for (const StorageField& field : storage_fields) {
    object.series(std::string(field.key), each(store.by_period, [&](const StoragePeriod& period) {
                    return period.*field.member;
                  }));
  }
  return object
      .add("simultaneous", by_period(each(store.by_period,
                                          [](const StoragePeriod& period) {
                                            return json_flag(period.simultaneous);
                                          })))
      .str();
}

std::string write_reserve(const Reserve& reserve) {
  JsonObject object = located(reserve.name, "").series("mw", reserve.mw);
  if (reserve.shortfall_cost_per_mwh)
    object.number("shortfall_cost_per_mwh", reserve.shortfall_cost_per_mwh);
  return object.str();
}

std::string write_bus(const Bus& bus) {
  JsonObject object = located(bus.name, "").list("load_mw", bus.load_mw);
  if (bus.reference) object.add("reference", "true");
  return object.str();
}

std::string write_line(const Line& line) {
  JsonObject object = located(line.name, "");
  object.text("from", line.from)
      .text("to", line.to)
      .number("reactance_pu", line.reactance_pu)
      .series("limit_mw", line.limit_mw);
  object.series("reverse_limit_mw", line.reverse_limit_mw)
      .series("emergency_limit_mw", line.emergency_limit_mw);
  object.series("overload_cost_per_mwh", line.overload_cost_per_mwh);
  if (line.phase_shift_deg != 0) object.number("phase_shift_deg", line.phase_shift_deg);
  return object.str();
}

int version_needed(const Case& input) {
  const auto has_kinds = [](const auto& things) {
    return std::any_of(things.begin(), things.end(),
                       [](const auto& thing) { return !thing.kind.empty(); });
  };
  return !input.start_time.empty() || has_kinds(input.units) || has_kinds(input.renewables) ||
                 has_kinds(input.storage)
             ? 2
             : 1;
}

}  // namespace

std::string case_json(const Case& input) {
  validate(input);
  JsonObject root(1);
  root.text("format", "ucsolve-case")
      .number("version", version_needed(input))
      .text("name", input.name);
  root.number("periods", input.periods).number("period_minutes", input.period_minutes);
  if (!input.start_time.empty()) root.text("start_time", input.start_time);
  if (input.buses.empty()) root.list("load_mw", input.load_mw);
  root.series("capacity_margin", input.capacity_margin)
      .series("shortage_cost_per_mwh", input.shortage_cost_per_mwh);
  if (input.reserve_uses_ramp_down) root.add("reserve_uses_ramp_down", "true");
  for (const auto& [key, member] : {std::pair{"base_mva", &Case::base_mva},
                                    {"flow_factor_cutoff", &Case::flow_factor_cutoff},
                                    {"outage_factor_cutoff", &Case::outage_factor_cutoff}}) {
    if (input.*member != Case().*member) root.number(key, input.*member);
  }
  const auto section = [&](const char* key, const std::vector<std::string>& items) {
    if (!items.empty()) root.add(key, json_list(items, true));
  };
  section("reserves", each(input.reserves, write_reserve));
  root.add("units", json_list(each(input.units, write_unit), true));
  section("renewables", each(input.renewables, write_renewable));
  section("flexible_loads", each(input.flexible_loads, write_flexible_load));
  section("storage", each(input.storage, write_storage));
  section("buses", each(input.buses, write_bus));
  section("lines", each(input.lines, write_line));
  section("outages", each(input.outages, json_string));
  return root.str() + "\n";
}

void write_case(const std::filesystem::path& file, const Case& input) {
  write_text(file, case_json(input));
}

}  // namespace ucsolve
