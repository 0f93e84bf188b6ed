#include "case/window.hpp"

#include <algorithm>

#include "case/clock.hpp"
#include "case/layout.hpp"

namespace ucsolve {
namespace {

// For a state that has no beginning: it may end at any time, and a start after it is cold.
constexpr double ever_h = 1e9;

// Noise in the last digits must not keep a unit from stopping.
double snapped(double mw, double limit) { return mw > limit && mw < limit + 1e-6 ? limit : mw; }

// A case judges a stop in its first period by that period's limits, but the period before may have
// had lower ones.
void hold_if_too_high(Unit& unit, const UnitPeriod& before, double period_h) {
  const Initial& initial = unit.initial;
  if (initial.mw <= before.shutdown_limit_mw + 1e-9 &&
      initial.mw + initial.reserve_mw <=
          before.shutdown_limit_with_reserve_mw.value_or(before.shutdown_limit_mw) + 1e-9)
    return;
  unit.min_up_h = std::max(unit.min_up_h, period_h);
  unit.initial.hours = std::min(initial.hours, unit.min_up_h - period_h);
}

}  // namespace

Windows::Windows(const Case& whole) : whole_(whole) {
  for (const Unit& unit : whole.units) units_.push_back(unit.initial);
  for (const Storage& store : whole.storage) levels_.push_back(store.initial_level_mwh);
}

Case Windows::next(int periods) const {
  const auto part = [&]<class Item>(const std::vector<Item>& series) {
    return series.empty()
               ? series
               : std::vector<Item>(series.begin() + first_, series.begin() + first_ + periods);
  };
  Case window{.name = whole_.name,
              .periods = periods,
              .period_minutes = whole_.period_minutes,
              .load_mw = part(whole_.load_mw),
              .capacity_margin = part(whole_.capacity_margin),
              .shortage_cost_per_mwh = part(whole_.shortage_cost_per_mwh),
              .reserve_uses_ramp_down = whole_.reserve_uses_ramp_down,
              .outages = whole_.outages,
              .base_mva = whole_.base_mva,
              .flow_factor_cutoff = whole_.flow_factor_cutoff,
              .outage_factor_cutoff = whole_.outage_factor_cutoff,
              .start_time = period_time(whole_, first_)};
  for (size_t g = 0; g < units_.size(); ++g) {
    const Unit& whole = whole_.units[g];
    Unit& unit = window.units.emplace_back(whole);
    unit.initial = units_[g];
    unit.commitment = part(whole.commitment);
    unit.by_period = part(whole.by_period);
    if (!unit.by_period.empty()) set_usual_period(unit, unit.by_period.front());
    if (first_ > 0 && !whole.by_period.empty() && unit.initial.state == InitialState::on)
      hold_if_too_high(unit, whole.by_period[first_ - 1], whole_.period_minutes / 60);
  }
  for (size_t s = 0; s < levels_.size(); ++s)
    window.storage.push_back({whole_.storage[s].name, levels_[s], part(whole_.storage[s].by_period),
                              whole_.storage[s].bus});
  for (const Reserve& reserve : whole_.reserves)
    window.reserves.push_back({reserve.name, part(reserve.mw), reserve.shortfall_cost_per_mwh});
  for (const Renewable& source : whole_.renewables)
    window.renewables.push_back({source.name, part(source.min_mw), part(source.max_mw),
                                 part(source.cost_per_mwh), source.bus});
  for (const FlexibleLoad& load : whole_.flexible_loads)
    window.flexible_loads.push_back(
        {load.name, part(load.max_mw), part(load.value_per_mwh), load.bus});
  for (const Bus& bus : whole_.buses)
    window.buses.push_back({bus.name, part(bus.load_mw), bus.reference});
  for (const Line& line : whole_.lines) {
    window.lines.push_back({line.name, line.from, line.to, line.reactance_pu, part(line.limit_mw),
                            part(line.reverse_limit_mw), part(line.emergency_limit_mw),
                            part(line.overload_cost_per_mwh), line.phase_shift_deg});
  }
  return window;
}

void Windows::pass(const Schedule& schedule, int periods) {
  first_ += periods;
  for (size_t g = 0; g < units_.size(); ++g) {
    const UnitSchedule& unit = schedule.units[g];
    InitialState state = units_[g].state;
    double hours = units_[g].hours;
    for (int t = 0; t < periods; ++t) {
      const InitialState now = unit.on[t] ? InitialState::on : InitialState::off;
      hours = std::min(ever_h, (state == InitialState::free ? ever_h
                                : now == state              ? hours
                                                            : 0) +
                                   whole_.period_minutes / 60);
      state = now;
    }
    units_[g] = {state, hours};
    if (state == InitialState::off) continue;
    const UnitPeriod last = whole_.units[g].by_period.empty()
                                ? usual_period(whole_.units[g])
                                : whole_.units[g].by_period[first_ - 1];
    const double mw = units_[g].mw = snapped(unit.power[periods - 1], last.shutdown_limit_mw);
    units_[g].reserve_mw = std::max(
        0.0, snapped(mw + unit.reserve[periods - 1],
                     last.shutdown_limit_with_reserve_mw.value_or(last.shutdown_limit_mw)) -
                 mw);
  }
  for (size_t s = 0; s < levels_.size(); ++s)
    levels_[s] = std::max(0.0, schedule.storage[s].level[periods - 1]);
}

}  // namespace ucsolve
