// The native case format, versions 1 and 2. Its keys are in case/fields.hpp.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "case/clock.hpp"
#include "case/curve.hpp"
#include "case/fields.hpp"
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
  if (const std::optional<Curve> meant = without_rounding(curve)) {
    cost["points"].warn("miss being convex by no more than their rounding, which is evened out");
    return *meant;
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

bool is_all(const Json& outages) { return outages.is_text() && outages.text() == "all"; }

size_t cost_points_of(const Unit& unit) {
  size_t points = unit.cost.size() + unit.startup_cost.size();
  for (const UnitPeriod& period : unit.by_period) points += period.cost.size();
  return points;
}

// The start-up and shut-down limits default to max_mw. That is left as no limit wherever it comes
// to the same, so that they follow a later change of max_mw.
void settle_periods(Unit& unit) {
  std::vector<UnitPeriod> periods = std::exchange(unit.by_period, {});
  const bool begins_above = !periods.empty() && begins_above_max(unit.initial, periods.front());
  for (UnitPeriod& now : periods) {
    if (begins_above && now.shutdown_limit_mw == no_limit)
      now.shutdown_limit_mw = std::max(now.max_mw, now.min_mw);
  }
  set_periods(unit, std::move(periods));
}

class CaseReader {
 public:
  CaseReader(int periods, double version) : periods_(periods), version_(version) {}

  // `keys` are those that have no row.
  template <class Thing>
  void read_fields(const Json& entry, Thing& thing, std::vector<std::string_view> keys) {
    for (const FieldSpec& field : fields_of<Thing>()) keys.push_back(field.key);
    entry.expect_keys(keys);
    each_field<Thing>([&](const auto& field) {
      const Json value = field.key.empty() ? entry : entry[field.key];
      auto& member = thing.*field.member;
      if (is_read(value, field)) return read(value, field, member);
      if constexpr (std::is_same_v<decltype(member), std::vector<double>&>)
        member.assign(field.absent.always_has_value() ? periods_ : 0, field.absent.value);
    });
  }

 private:
  // An older file keeps its meaning, in which a later key is ignored. A label does not alter that.
  bool is_read(const Json& value, const FieldSpec& field) const {
    if (!value.present()) return field.absent.is_required();
    if (field.version <= version_) return true;
    if (value.is_text() && (field.key == "kind" || parse_time(value.text()))) return true;
    value.warn(fmt::format("is ignored in a file of version {}; it needs version {}", version_,
                           field.version));
    return false;
  }

  // One function for each type of member.
  using Spec = const FieldSpec&;
  void read(const Json&, Spec, int& periods) const { periods = periods_; }
  static void read(const Json& json, Spec, double& value) { value = json.number(); }
  static void read(const Json& json, Spec, std::optional<double>& value) { value = json.number(); }
  static void read(const Json& json, Spec, bool& value) { value = json.flag(); }
  static void read(const Json& json, Spec, std::string& value) { value = json.text(); }
  static void read(const Json& json, Spec, Initial& value) { value = read_initial(json); }
  static void read(const Json& json, Spec, std::vector<StartupCost>& value) {
    value = read_startup_cost(json);
  }
  static void read(const Json& json, Spec, std::vector<std::optional<bool>>& value) {
    value = read_commitment(json);
  }

  static void read(const Json& json, Spec field, std::vector<std::string>& names) {
    if (field.key == "outages" && is_all(json)) return;
    for (const Json& name : json.items()) names.push_back(name.text());
  }

  static void read(const Json& json, Spec field, std::optional<std::vector<std::string>>& names) {
    read(json, field, names.emplace());
  }

  void read(const Json& json, Spec field, std::vector<double>& values) const {
    values = field.type.form != Form::series   ? json.series(periods_)
             : field.absent.always_has_value() ? json.series_or_constant(periods_)
                                               : json.optional_series(periods_);
  }

  // One record a period, or just one if no key has a list.
  template <Record Period>
  void read(const Json& entry, Spec, std::vector<Period>& all) {
    all.resize(1);
    each_field<Period>([&](const auto& field) {
      const Json json = entry[field.key];
      if (!is_read(json, field)) return;
      if (json.is_list() && all.size() == 1) all.resize(periods_, Period(all.front()));
      for (int t = 0; t < std::ssize(all); ++t) read_period(json, field, all, t);
    });
  }

  void read_period(const Json& json, const auto& field, auto& all, int t) {
    const Json item = json.in_period(t, periods_);
    auto& value = all[t].*field.member;
    if constexpr (std::is_same_v<decltype(value), Curve&>) {
      value = read_cost(item, all[t]);
      if (static_cast<double>(value.size() * all.size()) <= most_cost_points) return;
      json.fault(
          fmt::format("is past the limit of {} cost points in all periods", most_cost_points));
      all.clear();
    } else if (item.present() || field.absent.always_has_value()) {
      read(item, field, value);
    }
  }

  // An entry without a readable name goes by its place in later messages.
  template <NamedRecord Thing>
  void read(const Json& list, Spec field, std::vector<Thing>& things) {
    const std::vector<Json> items = list.items();
    const auto entry_of = [&](size_t i) {
      std::string name = items[i]["name"].text();
      if (!items[i]["name"].is_text()) name = fmt::format("number {}", i + 1);
      return std::pair(name, items[i].describing(fmt::format("{} \"{}\"", field.type.unit, name)));
    };
    // What is past the limits is refused before any of it is built.
    std::vector<int> counts(items.size(), 1);
    for (size_t i = 0; std::is_same_v<Thing, Unit> && i < items.size(); ++i) {
      if (items[i]["count"].present())
        counts[i] = entry_of(i).second["count"].whole_number(1, most_units).value_or(1);
    }
    if (!has_room(list, std::accumulate(counts.begin(), counts.end(), size_t{0}), periods_)) {
      const auto most = std::max_element(counts.begin(), counts.end());
      if (*most > 1)
        entry_of(most - counts.begin())
            .second["count"]
            .fault(fmt::format("is {}, the largest of them", *most));
      return;
    }
    for (size_t i = 0; i < items.size(); ++i) {
      if (!items[i].require_object()) continue;
      const auto [name, entry] = entry_of(i);
      add(entry, Thing{.name = name}, counts[i], things);
    }
  }

  template <class Thing>
  void add(const Json& entry, Thing thing, int /*count*/, std::vector<Thing>& things) {
    read_fields(entry, thing, {"name"});
    things.push_back(std::move(thing));
  }

  void add(const Json& entry, Storage store, int /*count*/, std::vector<Storage>& stores) {
    read_fields(entry, store, {"name", "final_min_level_mwh", "final_max_level_mwh"});
    if (store.by_period.size() == 1)
      store.by_period.resize(periods_, StoragePeriod(store.by_period[0]));
    narrow_final_level(store, entry["final_min_level_mwh"], entry["final_max_level_mwh"]);
    stores.push_back(std::move(store));
  }

  void add(const Json& entry, Unit unit, int count, std::vector<Unit>& units) {
    if (cost_points_ > most_cost_points) return;
    read_fields(entry, unit, {"name", "count"});
    settle_periods(unit);
    cost_points_ += static_cast<double>(count * cost_points_of(unit));
    if (cost_points_ > most_cost_points)
      return entry.fault(
          fmt::format("takes the case past the limit of {} cost points in all", most_cost_points));
    for (int copy = 1; copy <= count; ++copy) {
      units.push_back(unit);
      if (entry["count"].present()) units.back().name += fmt::format("-{}", copy);
    }
  }

  int periods_;
  double version_;
  double cost_points_ = 0;
};

}  // namespace

Case read_native(const Json& root) {
  Case input;
  const int periods = root["periods"].whole_number(1, most_periods).value_or(0);
  CaseReader(periods, root["version"].number_or(newest_version))
      .read_fields(root, input, {"format", "version", "reserve_mw"});
  if (input.buses.empty() && !root["load_mw"].present())
    input.load_mw = root["load_mw"].series(periods);
  if (root["reserve_mw"].present())
    input.reserves.push_back({"spinning", root["reserve_mw"].series_or_constant(periods), {}});
  if (is_all(root["outages"])) input.outages = names_of(input.lines);
  return input;
}

}  // namespace ucsolve
