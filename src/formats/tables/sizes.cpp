// Each thing's own MW and MWh, from counts, totals, durations and shares of capacity.
#include <fmt/format.h>

#include <algorithm>

#include "case/validate.hpp"
#include "formats/tables/stages.hpp"

namespace ucsolve {
namespace {

void multiply(TableRecord& thing, const std::string& key, double factor) {
  for (double& value : thing.numbers.at(key)) value *= factor;
}

void set_if_missing(TableRecord& thing, const std::string& key, double value) {
  if (!std::isnan(value)) thing.numbers.try_emplace(key, 1, value);
}

// Shares are of max_mw; a store's are of its discharge or its level.
void resolve_shares(TableRecord& thing, std::string_view role, Inquiry& inquiry) {
  for (const std::string& key : thing.relative) {
    const char* whole = role == "renewables" && thing.has("capacity_mw") ? "capacity_mw"
                        : role != "storage"                              ? "max_mw"
                        : key.ends_with("_mwh")                          ? "max_level_mwh"
                        : key == "min_charge_mw"                         ? "max_charge_mw"
                                                                         : "max_discharge_mw";
    if (!thing.numbers.contains(key)) continue;
    if (key == whole || std::isnan(thing.at(whole))) {
      if (!inquiry.has_faults())
        inquiry.fault(fmt::format("{} ({}): {} is a share of capacity, but {} is not given in {}.",
                                  thing.place, thing.name, key, whole,
                                  key.ends_with("_mwh") ? "MWh" : "MW"));
    } else {
      multiply(thing, key, thing.at(whole));
    }
  }
  thing.relative.clear();
}

// A total is shared by the count of units; or, failing that, by as many as have about max_mw each.
void settle_unit(TableRecord& unit, Inquiry& inquiry) {
  if (unit.has("total_mw")) {
    const double by_size = std::round(unit.at("total_mw") / unit.at("max_mw"));
    const double count = unit.at("count") > 0                    ? unit.at("count")
                         : by_size > 1 && std::isfinite(by_size) ? by_size
                                                                 : 1;
    unit.numbers["max_mw"] = {unit.at("total_mw") / count};
    unit.numbers["count"] = {count};
    if (count == 1) unit.numbers.erase("count");
  }
  if (unit.at("count") > most_units)
    inquiry.fault(fmt::format("{} ({}): count is {:.0f}, but must be a whole number from 1 to {}.",
                              unit.place, unit.name, unit.at("count"), most_units));
}

// Among units, max_mw is a plant's size, and min_mw holds only while it runs.
void settle_renewable(TableRecord& source) {
  if (source.is_picked) {
    set_if_missing(source, "capacity_mw", source.at("max_mw"));
    source.numbers.erase("max_mw");
    source.numbers.erase("min_mw");
  }
  for (const auto& [key, values] : source.numbers) {
    const bool is_amount =
        key == "capacity_mw" || key == "max_mw" || key == "min_mw" || is_budget(key);
    if (is_amount && source.has("count") && !source.relative.contains(key))
      multiply(source, key, source.at("count"));
  }
  if (source.has("total_mw")) {
    source.numbers["capacity_mw"] = {source.at("total_mw")};
    source.numbers.erase("max_mw");
  }
}

void settle_store(TableRecord& store, const Scales& scales, Inquiry& inquiry) {
  if (store.has("total_mw")) {
    store.numbers.erase("count");
    store.numbers["power_mw"] = {store.at("total_mw")};
    for (const char* key : {"max_level_mwh", "max_charge_mw"}) {
      if (store.at(key) == 0) store.numbers.erase(key);
    }
  }
  set_if_missing(store, "max_discharge_mw", store.at("power_mw"));
  set_if_missing(store, "max_charge_mw", store.at("power_mw"));
  set_if_missing(store, "max_level_mwh", store.at("max_discharge_mw") * store.at("storage_h"));
  if (store.at("power_to_energy") > 0)
    set_if_missing(store, "max_level_mwh",
                   store.at("max_discharge_mw") / store.at("power_to_energy"));
  set_if_missing(store, "loss_per_period",
                 1 - std::pow(1 - store.at("loss_per_h"), scales.period_hours));
  if (store.has("round_trip_efficiency") &&
      !(store.has("charge_efficiency") && store.has("discharge_efficiency"))) {
    const double both = store.at("round_trip_efficiency");
    set_if_missing(store, "discharge_efficiency", both / store.at("charge_efficiency"));
    set_if_missing(
        store, "charge_efficiency",
        store.has("discharge_efficiency") ? both / store.at("discharge_efficiency") : both);
    if (!store.has("discharge_efficiency"))
      inquiry.gather(Weight::assumed, "the whole loss of a round trip is taken in charging", "",
                     store.name);
  }
  for (const auto& [key, values] : store.numbers) {
    const bool is_amount = key.ends_with("_mw") || key.ends_with("level_mwh");
    if (is_amount && store.has("count") && !store.relative.contains(key))
      multiply(store, key, store.at("count"));
  }
}

void leave_out_absent(std::vector<TableRecord>& things, std::vector<TableRecord>& left_out,
                      Inquiry& inquiry) {
  std::erase_if(things, [&](const TableRecord& thing) {
    const bool is_absent = thing.at("in_service") == 0 || thing.at("total_mw") == 0 ||
                           (thing.at("count") == 0 && !thing.has("total_mw"));
    if (is_absent)
      inquiry.gather(Weight::assumed,
                     "these are left out, since they are not in service or there are none of them",
                     "", thing.name);
    if (is_absent) left_out.push_back({thing.name});
    return is_absent;
  });
}

// A dialect's stores have their energy in a table of its own, which may be missing.
void require_store_sizes(const InputTables& tables, std::vector<TableRecord>& stores,
                         Inquiry& inquiry) {
  std::erase_if(stores, [&](const TableRecord& store) {
    const GuideLine line =
        store.is_picked ? line_for_thing(tables, "storage", store, "ignore") : GuideLine();
    const bool is_dialects = std::any_of(
        tables.begin(), tables.end(),
        [&](const InputTable& table) { return table.file == line.file && table.dialect; });
    if (!is_dialects || store.has("max_level_mwh")) return false;
    inquiry.gather(Weight::harmful, "these stores are left out, since no table gives their MWh", "",
                   store.name);
    return true;
  });
}

}  // namespace

bool is_weather_driven(const TableRecord& thing) {
  const std::string label = thing.text("kind") + " " + thing.text("fuel");
  const std::vector<std::string> words = words_of(label == " " ? thing.name : label);
  const std::vector<std::string> signs = split_at("wind solar pv sun photovoltaic onwind offwind");
  return std::find_first_of(words.begin(), words.end(), signs.begin(), signs.end()) != words.end();
}

void settle_sizes(const InputTables& tables, const Scales& scales, TableCase& records,
                  Inquiry& inquiry) {
  for (auto& [role, things] : records.things) {
    leave_out_absent(things, records.left_out, inquiry);
    for (TableRecord& thing : things) {
      if (role == "units") settle_unit(thing, inquiry);
      if (role == "renewables") settle_renewable(thing);
      if (role == "storage") settle_store(thing, scales, inquiry);
      if (role == "lines" && thing.or_zero("tap_ratio") != 0 && thing.has("reactance_pu"))
        multiply(thing, "reactance_pu", thing.at("tap_ratio"));
      // A reserve's share is of the load, and an offer's of its plant, which are not known yet.
      if (role != "reserves" && role != "reserve_offers") resolve_shares(thing, role, inquiry);
    }
  }
  require_store_sizes(tables, records.things["storage"], inquiry);
  join_reservoirs(records, inquiry);
}

void settle_renewables(const InputTables& tables, TableCase& records, Inquiry& inquiry) {
  for (TableRecord& source : records.things["renewables"]) {
    if (!source.has("max_mw") && source.has("capacity_mw")) {
      const GuideLine without = line_for_thing(tables, "renewables", source, "ignore");
      GuideLine steady = without;
      steady.means = "max_mw";
      steady.value = fmt::format("{}", source.at("capacity_mw"));
      if (source.is_picked) steady = {without.file, without.column, "keep"};
      inquiry.ask(
          {without.file,
           "",
           fmt::format("\"{}\" has a capacity, but no table gives its output by period. Name "
                       "that table, as in FILE,,availability; or the plant could be left "
                       "out, or be always available in full.",
                       excerpt(source.name)),
           {without, steady}});
    }
    if (source.at("must_run") == 1 && source.has("max_mw"))
      source.numbers["min_mw"] = source.numbers.at("max_mw");
    if (!source.has("cost_per_mwh") && source.or_zero("vom") != 0)
      source.numbers["cost_per_mwh"] = source.numbers.at("vom");
  }
  for (const std::string_view role : {"units", "renewables"}) {
    for (const TableRecord& plant : records.things[role]) {
      const bool is_steady = plant.has("max_mw") && plant.numbers.at("max_mw").size() == 1;
      if (is_steady && records.periods > 1 && plant.at("max_mw") > 0 && is_weather_driven(plant) &&
          !inquiry.is_own_writing && !plant.has("hr_avg_0"))
        inquiry.gather(Weight::harmful,
                       "these look like wind or sun, but no table gives their output by period, so "
                       "all of their capacity is always available",
                       "", plant.name);
    }
  }
}

}  // namespace ucsolve
