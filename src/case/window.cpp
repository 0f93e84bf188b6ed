#include "case/window.hpp"

#include <algorithm>

#include "case/fields.hpp"
#include "case/outage.hpp"
#include "case/slice.hpp"

namespace ucsolve {
namespace {

// For a state that has no beginning: it may end at any time, and a start after it is cold.
constexpr double ever_h = 1e9;

// Noise in the last digits must not keep a unit from stopping.
double snapped(double mw, double limit, const UnitPeriod& unit) {
  return mw > limit && mw < limit + 3e-8 * unit.max_mw ? limit : mw;
}

// A case judges a stop in its first period by that period's limits, but the period before may have
// had lower ones.
void hold_if_too_high(Unit& unit, const UnitPeriod& before, double period_h) {
  const Initial& initial = unit.initial;
  const double noise = 1e-11 * before.max_mw;
  if (initial.mw <= before.shutdown_limit_mw + noise &&
      initial.mw + initial.reserve_mw <=
          before.shutdown_limit_with_reserve_mw.value_or(before.shutdown_limit_mw) + noise)
    return;
  unit.min_up_h = std::max(unit.min_up_h, period_h);
  unit.initial.hours = std::min(initial.hours, unit.min_up_h - period_h);
}

// A bus of each island.
std::vector<std::string> island_buses(const Case& input) {
  std::vector<std::string> buses;
  for (const int bus : Layout(input).reference)
    buses.push_back(input.buses.empty() ? "" : input.buses[bus].name);
  return buses;
}

std::vector<double> only_in(const Case& input, int first, int end, double value) {
  std::vector<double> series(input.periods, 0);
  std::fill(series.begin() + first, series.begin() + end, std::min(value, most_mw));
  return series;
}

// In the first period each store fills from empty as far as it likes, and each unit may do what it
// does in the second.
void free_first_period(Case& window) {
  std::vector<StoragePeriod> limits;
  limits.reserve(window.storage.size());
  for (const Storage& store : window.storage) limits.push_back(store.by_period.front());
  for (Unit& unit : window.units) {
    if (!unit.commitment.empty()) unit.commitment[0].reset();
    if (!unit.by_period.empty()) unit.by_period[0] = unit.by_period[1];
  }
  lift_system_rules(window, 0, 1);
  double needed = 0;
  for (size_t s = 0; s < limits.size(); ++s) {
    const double rate = std::min(most_mw, limits[s].max_level_mwh * 60 / window.period_minutes);
    window.storage[s].by_period.front() = {.min_level_mwh = limits[s].min_level_mwh,
                                           .max_level_mwh = limits[s].max_level_mwh,
                                           .max_charge_mw = rate};
    needed += rate;
  }
  const std::string prefix = unused_prefix(window.renewables);
  for (const std::string& bus : island_buses(window)) {
    window.renewables.push_back(
        {prefix + bus, only_in(window, 0, 1, 0), only_in(window, 0, 1, needed), {}, bus});
  }
}

}  // namespace

Windows::Windows(Case whole) : whole_(std::move(whole)) {
  for (Unit& unit : whole_.units)
    unit = with_outages_as_commitment(std::move(unit), whole_.periods, whole_.period_minutes / 60);
}

Seam Windows::opening() const {
  Seam seam;
  for (const Unit& unit : whole_.units) seam.units.push_back(unit.initial);
  for (const Storage& store : whole_.storage) seam.levels.push_back(store.initial_level_mwh);
  return seam;
}

Case Windows::from(const Seam& seam, int end) const {
  const int first = seam.period;
  Case window = slice(whole_, first, end - first);
  for (size_t g = 0; g < seam.units.size(); ++g) {
    Unit& unit = window.units[g];
    unit.initial = seam.units[g];
    if (first > 0 && !unit.by_period.empty() && unit.initial.state == InitialState::on)
      hold_if_too_high(unit, whole_.units[g].by_period[first - 1], whole_.period_minutes / 60);
  }
  for (size_t s = 0; s < seam.levels.size(); ++s)
    window.storage[s].initial_level_mwh = seam.levels[s];
  return window;
}

Case Windows::from_any_state(int first, int end) const {
  if (first == 0) return from(opening(), end);
  const bool has_stores = !whole_.storage.empty();
  Case window = from({has_stores ? first - 1 : first, std::vector<Initial>(whole_.units.size()),
                      std::vector<double>(whole_.storage.size(), 0)},
                     end);
  if (!has_stores) return window;
  free_first_period(window);
  return window;
}

Seam Windows::after(Seam seam, const Schedule& schedule, int periods) const {
  seam.period += periods;
  for (size_t g = 0; g < seam.units.size(); ++g) {
    const UnitSchedule& unit = schedule.units[g];
    Initial& initial = seam.units[g];
    for (int t = 0; t < periods; ++t) {
      const InitialState now = unit.on[t] ? InitialState::on : InitialState::off;
      const double before = initial.state == InitialState::free ? ever_h
                            : now == initial.state              ? initial.hours
                                                                : 0;
      initial = {now, std::min(ever_h, before + whole_.period_minutes / 60)};
    }
    if (initial.state == InitialState::off) continue;
    const UnitPeriod last = whole_.units[g].by_period.empty()
                                ? usual_period(whole_.units[g])
                                : whole_.units[g].by_period[seam.period - 1];
    initial.mw = snapped(unit.power[periods - 1], last.shutdown_limit_mw, last);
    const double with_reserve =
        snapped(initial.mw + unit.reserve[periods - 1],
                last.shutdown_limit_with_reserve_mw.value_or(last.shutdown_limit_mw), last);
    initial.reserve_mw = std::max(0.0, with_reserve - initial.mw);
  }
  for (size_t s = 0; s < seam.levels.size(); ++s)
    seam.levels[s] = std::max(0.0, schedule.storage[s].level[periods - 1]);
  return seam;
}

void lift_system_rules(Case& input, int first, int end) {
  // Each series of numbers takes the value at which it asks for nothing.
  each_value(input, [&]<class Value>(const FieldSpec& field, Value& series) {
    if constexpr (std::is_same_v<Value, std::vector<double>>) {
      const double idle = field.type.none_from < no_limit ? field.type.none_from : 0;
      if (field.type.is_series() && !series.empty())
        std::fill(series.begin() + first, series.begin() + end, idle);
    }
  });
  for (Storage& store : input.storage) {
    double highest = store.initial_level_mwh;
    for (const StoragePeriod& period : store.by_period)
      highest = std::max(highest, period.max_level_mwh);
    std::fill(store.by_period.begin() + first, store.by_period.begin() + end,
              StoragePeriod{.max_level_mwh = highest});
  }
  double capacity = 0;
  for (Unit& unit : input.units) {
    unit.by_period.resize(input.periods, usual_period(unit));
    double most = 0;
    for (int t = first; t < end; ++t) {
      for (CostPoint& point : unit.by_period[t].cost) point.cost_per_h = 0;
      most = std::max(most, unit.by_period[t].max_mw);
    }
    capacity += most;
  }
  const std::string prefix = unused_prefix(input.flexible_loads);
  for (const std::string& bus : island_buses(input)) {
    input.flexible_loads.push_back(
        {prefix + bus, only_in(input, first, end, capacity), only_in(input, first, end, 0), bus});
  }
}

}  // namespace ucsolve
