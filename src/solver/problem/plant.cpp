#include "solver/problem/plant.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "data/case/fuels.hpp"
#include "data/case/modes.hpp"
#include "data/case/outage.hpp"
#include "data/case/unit_facts.hpp"
#include "solver/problem/bands.hpp"

namespace ucsolve {
namespace {

// Hours that are a whole number of periods must not be rounded up by floating-point noise.
constexpr double time_noise = 1e-9;

int whole_periods(double periods, int horizon) {
  return static_cast<int>(std::clamp<double>(std::ceil(periods - time_noise), 0, horizon));
}

// A limit such as min + ramp that falls short of the minimum by noise alone is the minimum.
double run_limit(double limit, const UnitPeriod& unit) {
  return std::abs(limit - unit.min_mw) < 1e-9 ? unit.min_mw : std::min(limit, unit.max_mw);
}

// Likewise, a floor that passes its limit by noise alone is that limit.
double run_floor(double floor, double limit, const UnitPeriod& unit) {
  limit = run_limit(limit, unit);
  return std::max(unit.min_mw, std::abs(floor - limit) < 1e-9 ? limit : floor);
}

Series one_or_each(const Series& by_period, double usual) {
  if (by_period.empty()) return {usual};
  return std::ranges::count(by_period, by_period.front()) == std::ssize(by_period)
             ? Series{by_period.front()}
             : by_period;
}

// Period 0's ramp belongs to the history, so only the others' count.
void set_ramp(const Series& per_h, double hours, double range, double& loosest, Series& by_period) {
  for (int t = 0; t < std::ssize(per_h); ++t)
    by_period.push_back(std::min(in_period(per_h, std::max(t, 1)) * hours, range));
  loosest = std::ranges::max(by_period);
  if (std::ranges::min(by_period) == loosest) by_period.clear();
}

void set_starts(Design& design, const Unit& unit, double hours) {
  for (const StartupCost& entry : unit.startup_cost) {
    StartTier tier{design.start_tiers.empty() ? 0 : entry.after_h / hours - time_noise,
                   one_or_each(entry.cost_by_period, entry.cost), entry.fuel};
    if (design.start_tiers.empty() || tier.cost != design.start_tiers.back().cost ||
        tier.fuel != design.start_tiers.back().fuel)
      design.start_tiers.push_back(std::move(tier));
  }
  if (design.start_tiers.empty()) design.start_tiers = {{0, {0}}};
}

// The part of a curve, by the hour, between two outputs.
CostCurve clipped(const Curve& curve, double from_mw, double to_mw, double hours) {
  Curve part{{from_mw, cost_at(curve, from_mw)}};
  for (const CostPoint& point : curve) {
    if (point.mw > from_mw + 1e-7 && point.mw < to_mw - 1e-7) part.push_back(point);
  }
  if (to_mw > from_mw) part.push_back({to_mw, cost_at(curve, to_mw)});
  CostCurve corners;
  for (const CostPoint& point : lower_envelope(part)) {
    corners.corner_mw.push_back(point.mw);
    corners.corner_cost.push_back(point.cost_per_h * hours);
  }
  return corners;
}

CostCurve fuel_curve(const Unit& unit, const Design& design, double hours) {
  Curve given;
  for (const FuelPoint& point : unit.fuel) given.push_back({point.mw, point.fuel_per_h});
  if (given.empty()) given = {{0, 0}};
  CostCurve fuel = clipped(given, design.min_mw, design.max_mw, hours);
  // A unit with one output still gets a line.
  if (fuel.segments() == 0)
    fuel = {{design.min_mw, design.min_mw + 1}, Series(2, fuel.corner_cost[0])};
  return fuel;
}

Series without_trailing_zeros(Series curve) {
  while (!curve.empty() && curve.back() == 0) curve.pop_back();
  return curve;
}

double sum_between(const Series& by_period, double usual, int from, int to) {
  if (by_period.empty()) return (to - from) * usual;
  return std::accumulate(by_period.begin() + from + 1, by_period.begin() + to + 1, 0.0);
}

Bid make_bid(const UnitPeriod& unit, double hours) {
  return {clipped(unit.cost, unit.min_mw, unit.max_mw, hours),
          unit.min_mw,
          unit.max_mw,
          run_limit(unit.startup_limit_mw, unit),
          run_limit(unit.shutdown_limit_mw, unit),
          run_limit(unit.shutdown_limit_with_reserve_mw.value_or(unit.shutdown_limit_mw), unit),
          run_floor(unit.startup_min_mw, unit.startup_limit_mw, unit),
          run_floor(unit.shutdown_min_mw, unit.shutdown_limit_mw, unit)};
}

void set_bids(Design& design, const Unit& unit, const UnitPeriod& first, double hours,
              int horizon) {
  static_cast<Bid&>(design) = make_bid(first, hours);
  for (const UnitPeriod& period : unit.by_period)
    design.by_period.push_back(make_bid(period, hours));
  design.first_startup_limit =
      run_limit(unit.initial.startup_limit_mw.value_or(first.startup_limit_mw), first);
  // The tight rows allow for a first start that is freer than the others, but not for a stricter
  // one.
  design.limits_vary = design.first_startup_limit < design.startup_limit;
  for (const Bid& bid : design.by_period) {
    design.limits_vary = design.limits_vary || bid.min_mw != design.min_mw;
    design.min_mw = std::min(design.min_mw, bid.min_mw);
    for (double Bid::*limit :
         {&Bid::max_mw, &Bid::startup_limit, &Bid::shutdown_limit, &Bid::shutdown_reserve_limit}) {
      design.limits_vary = design.limits_vary || bid.*limit != design.*limit;
      design.*limit = std::max(design.*limit, bid.*limit);
    }
  }
  if (!unit.must_run && unit.commitment.empty()) return;
  design.fixed.assign(horizon, unit.must_run ? 1 : undecided);
  for (size_t t = 0; t < unit.commitment.size(); ++t) {
    if (unit.commitment[t] == true) design.fixed[t] = 1;
    if (unit.commitment[t] == false) design.fixed[t] = unit.must_run ? impossible : 0;
  }
}

Design make_design(const Unit& unit, const UnitPeriod& first, double hours, int horizon) {
  Design design;
  set_bids(design, unit, first, hours, horizon);
  design.min_up = std::max(1, whole_periods(unit.min_up_h / hours, horizon));
  design.min_down = std::max(1, whole_periods(unit.min_down_h / hours, horizon));
  set_ramp(one_or_each(unit.ramp_up_by_period, unit.ramp_up_mw_per_h), hours, design.range(),
           design.ramp_up, design.ramp_up_by_period);
  set_ramp(one_or_each(unit.ramp_down_by_period, unit.ramp_down_mw_per_h), hours, design.range(),
           design.ramp_down, design.ramp_down_by_period);
  if (const double longest = std::floor(unit.max_up_h / hours + time_noise);
      longest - unit.initial.hours / hours < horizon)
    design.max_up = static_cast<int>(std::clamp<double>(longest, 1, horizon));
  design.shutdown_cost = one_or_each(unit.shutdown_cost_by_period, unit.shutdown_cost);
  set_starts(design, unit, hours);
  design.startup_curve = without_trailing_zeros(unit.startup_curve_mw);
  design.shutdown_curve = without_trailing_zeros(unit.shutdown_curve_mw);
  design.fuel = fuel_curve(unit, design, hours);
  design.rest = whole_periods(unit.min_down_h / hours, horizon);
  return design;
}

History make_history(const Unit& unit, const UnitPeriod& first, const Design& design,
                     const Case& input) {
  const double hours = input.period_minutes / 60;
  const int horizon = input.periods;
  const Initial& before = unit.initial;
  History history{.state = before.state, .first_low = first.min_mw, .first_high = first.max_mw};
  if (before.state == InitialState::off) {
    history.hold = std::max(whole_periods((unit.min_down_h - before.hours) / hours, horizon),
                            static_cast<int>(leftover_output(unit, input).size()));
    if (before.hours / hours + history.hold < design.start_tiers.back().periods_off) {
      history.periods_off = before.hours / hours;
    }
  }
  if (design.max_up > 0 && before.state != InitialState::off) {
    const double used = before.state == InitialState::on ? before.hours : 0;
    history.run_left = static_cast<int>(
        std::clamp<double>(std::floor((unit.max_up_h - used) / hours + time_noise), 0, horizon));
  }
  if (before.state != InitialState::on) return history;

  const double with_reserve = before.mw + before.reserve_mw;
  const double ramp_up = one_or_each(unit.ramp_up_by_period, unit.ramp_up_mw_per_h).front();
  const double ramp_down = one_or_each(unit.ramp_down_by_period, unit.ramp_down_mw_per_h).front();
  history.first_low = std::max(
      first.min_mw, (input.reserve_uses_ramp_down ? with_reserve : before.mw) - ramp_down * hours);
  history.first_high = run_limit(before.mw + ramp_up * hours, first);
  if (std::abs(history.first_low - first.max_mw) < 1e-9) history.first_low = first.max_mw;
  history.hold = whole_periods((unit.min_up_h - before.hours) / hours, horizon);
  const bool may_stop =
      before.mw <= first.shutdown_limit_mw + 1e-9 &&
      with_reserve <= first.shutdown_limit_with_reserve_mw.value_or(first.shutdown_limit_mw) + 1e-9;
  if (history.hold == 0 && may_stop) return history;
  // It also stays on until it has come down to its shut-down limit.
  history.hold = std::max(history.hold, 1);
  while (!design.limits_vary && history.hold < horizon &&
         history.first_low - (history.hold - 1) * design.ramp_down > design.shutdown_limit + 1e-9) {
    ++history.hold;
  }
  return history;
}

}  // namespace

double CostCurve::period_cost(double mw) const {
  if (segments() == 0) return corner_cost.front();
  int k = 0;
  while (k + 1 < segments() && corner_mw[k + 1] < mw) ++k;
  return corner_cost[k] + segment_slope(k) * (mw - corner_mw[k]);
}

bool Design::has_floors() const {
  const auto has_floor = [](const Bid& bid) {
    return std::max(bid.startup_min, bid.shutdown_min) > bid.min_mw;
  };
  return by_period.empty() ? has_floor(*this) : std::ranges::any_of(by_period, has_floor);
}

double Design::most_rise(int from, int to) const {
  return sum_between(ramp_up_by_period, ramp_up, from, to);
}

double Design::most_fall(int from, int to) const {
  return sum_between(ramp_down_by_period, ramp_down, from, to);
}

size_t Design::tier_after(double periods_off) const {
  size_t tier = start_tiers.size() - 1;
  while (tier > 0 && start_tiers[tier].periods_off > periods_off) --tier;
  return tier;
}

double Design::dearest_start(int t) const {
  double dearest = 0;
  for (const StartTier& tier : start_tiers) dearest = std::max(dearest, tier.cost_at(t));
  return dearest;
}

double Design::most_curve_output() const {
  double most = 0;
  for (const Series* curve : {&startup_curve, &shutdown_curve})
    most += curve->empty() ? 0 : std::ranges::max(*curve);
  return most;
}

double Design::most_fuel() const {
  double most = 0;
  for (const double amount : fuel.corner_cost) most = std::max(most, std::abs(amount));
  return most + std::ranges::max(start_tiers, {}, &StartTier::fuel).fuel;
}

bool Design::start_cost_rises() const {
  for (size_t tier = 1; tier < start_tiers.size(); ++tier) {
    const StartTier& hotter = start_tiers[tier - 1];
    const StartTier& colder = start_tiers[tier];
    for (int t = 0; t < std::max(std::ssize(hotter.cost), std::ssize(colder.cost)); ++t) {
      if (colder.cost_at(t) < hotter.cost_at(t)) return false;
    }
  }
  return true;
}

bool Plant::may_be_in(std::int8_t state, int t, std::int8_t rule) const {
  const Plant& band = in(state);
  const Series& corners = band.design.at(t).corner_mw;
  if (corners.empty() || (t < moves.hold && band.mode != moves.initial)) return false;
  if (rule < impossible) return rule != not_in(state);
  if (rule < end_of_bands) return keeps(rule, state);
  const Series& other = in(static_cast<std::int8_t>(rule - end_of_bands)).design.at(t).corner_mw;
  return other.empty() || corners.back() >= other.back();
}

bool Plant::ramps_bind() const {
  return design.ramps_bind() || std::ranges::any_of(bands, [&](const Plant& band) {
           return band.design.ramps_vary() ||
                  std::min(band.design.ramp_up, band.design.ramp_down) < design.range();
         });
}

Series leftover_output(const Unit& unit, const Case& input) {
  if (unit.initial.state != InitialState::off) return {};
  const Series& curve = unit.shutdown_curve_mw;
  const double done = std::floor(unit.initial.hours * 60 / input.period_minutes + time_noise);
  if (done >= static_cast<double>(curve.size())) return {};
  Series left(curve.begin() + static_cast<std::ptrdiff_t>(done), curve.end());
  left.resize(std::min<size_t>(left.size(), input.periods));
  return left;
}

Plant make_plant(const Unit& unit, const Case& input) {
  const double hours = input.period_minutes / 60;
  if (has_outage(unit))
    return make_plant(with_outages_as_commitment(unit, input.periods, hours), input);
  if (has_bands(unit)) return make_plant_with_bands(unit, input);
  if (pays_for_fuel(unit, input)) return make_plant(with_fuel_costs(unit, input), input);
  const UnitPeriod first = unit.by_period.empty() ? usual_period(unit) : unit.by_period.front();
  Design design = make_design(unit, first, hours, input.periods);
  design.reserve_uses_ramp_down =
      input.reserve_uses_ramp_down &&
      (design.ramp_down < design.range() || !design.ramp_down_by_period.empty());
  const History history = make_history(unit, first, design, input);
  return {std::move(design), history};
}

void find_forced_states(const Plant& plant, const Commitment& rule, Commitment& forced) {
  const std::int8_t initial = plant.history.state == InitialState::on ? 1 : 0;
  for (int t = 0; t < std::ssize(forced); ++t) {
    std::int8_t state =
        rule.empty() || rule[t] < impossible ? undecided : std::min<std::int8_t>(rule[t], 1);
    const auto demand = [&](std::int8_t wanted) {
      state = state == undecided || state == wanted ? wanted : impossible;
    };
    if (!plant.design.fixed.empty() && plant.design.fixed[t] != undecided)
      demand(plant.design.fixed[t]);
    if (t < plant.history.hold) demand(initial);
    if (t < plant.moves.hold) demand(1);
    forced[t] = state;
  }
}

}  // namespace ucsolve
