#include "problem/plant.hpp"

#include <algorithm>
#include <cmath>

#include "case/layout.hpp"
#include "case/outage.hpp"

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

Stage make_stage(const UnitPeriod& unit, double hours) {
  Stage stage{unit.min_mw,
              unit.max_mw,
              run_limit(unit.startup_limit_mw, unit),
              run_limit(unit.shutdown_limit_mw, unit),
              run_limit(unit.shutdown_limit_with_reserve_mw.value_or(unit.shutdown_limit_mw), unit),
              {},
              {}};
  Curve clipped{{unit.min_mw, cost_at(unit.cost, unit.min_mw)}};
  for (const CostPoint& point : unit.cost) {
    if (point.mw > unit.min_mw + 1e-7 && point.mw < unit.max_mw - 1e-7) clipped.push_back(point);
  }
  if (unit.max_mw > unit.min_mw) clipped.push_back({unit.max_mw, cost_at(unit.cost, unit.max_mw)});
  for (const CostPoint& point : lower_envelope(clipped)) {
    stage.corner_mw.push_back(point.mw);
    stage.corner_cost.push_back(point.cost_per_h * hours);
  }
  return stage;
}

void set_stages(Design& design, const Unit& unit, const UnitPeriod& first, double hours,
                int horizon) {
  static_cast<Stage&>(design) = make_stage(first, hours);
  for (const UnitPeriod& period : unit.by_period)
    design.by_period.push_back(make_stage(period, hours));
  design.first_startup_limit =
      run_limit(unit.initial.startup_limit_mw.value_or(first.startup_limit_mw), first);
  // The tight rows allow for a first start that is freer than the others, but not for a stricter
  // one.
  design.limits_vary = design.first_startup_limit < design.startup_limit;
  for (const Stage& stage : design.by_period) {
    design.limits_vary = design.limits_vary || stage.min_mw != design.min_mw;
    design.min_mw = std::min(design.min_mw, stage.min_mw);
    for (double Stage::*limit : {&Stage::max_mw, &Stage::startup_limit, &Stage::shutdown_limit,
                                 &Stage::shutdown_reserve_limit}) {
      design.limits_vary = design.limits_vary || stage.*limit != design.*limit;
      design.*limit = std::max(design.*limit, stage.*limit);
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
  set_stages(design, unit, first, hours, horizon);
  design.min_up = std::max(1, whole_periods(unit.min_up_h / hours, horizon));
  design.min_down = std::max(1, whole_periods(unit.min_down_h / hours, horizon));
  design.ramp_up = std::min(unit.ramp_up_mw_per_h * hours, design.range());
  design.ramp_down = std::min(unit.ramp_down_mw_per_h * hours, design.range());
  design.shutdown_cost = unit.shutdown_cost;

  design.start_tiers = {{0, unit.startup_cost.empty() ? 0 : unit.startup_cost.front().cost}};
  for (const StartupCost& entry : unit.startup_cost) {
    if (entry.cost == design.start_tiers.back().cost) continue;
    design.start_tiers.push_back({entry.after_h / hours - time_noise, entry.cost});
  }

  return design;
}

History make_history(const Unit& unit, const UnitPeriod& first, const Design& design,
                     const Case& input) {
  const double hours = input.period_minutes / 60;
  const int horizon = input.periods;
  const Initial& before = unit.initial;
  History history{.state = before.state, .first_low = first.min_mw, .first_high = first.max_mw};
  if (before.state == InitialState::off) {
    history.hold = whole_periods((unit.min_down_h - before.hours) / hours, horizon);
    if (before.hours / hours + history.hold < design.start_tiers.back().periods_off) {
      history.periods_off = before.hours / hours;
    }
  }
  if (before.state != InitialState::on) return history;

  const double with_reserve = before.mw + before.reserve_mw;
  history.first_low =
      std::max(first.min_mw, (input.reserve_uses_ramp_down ? with_reserve : before.mw) -
                                 unit.ramp_down_mw_per_h * hours);
  history.first_high = run_limit(before.mw + unit.ramp_up_mw_per_h * hours, first);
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

double Stage::period_cost(double mw) const {
  if (segments() == 0) return corner_cost.front();
  int k = 0;
  while (k + 1 < segments() && corner_mw[k + 1] < mw) ++k;
  return corner_cost[k] + segment_slope(k) * (mw - corner_mw[k]);
}

double Design::start_cost(double periods_off) const {
  size_t tier = start_tiers.size() - 1;
  while (tier > 0 && start_tiers[tier].periods_off > periods_off) --tier;
  return start_tiers[tier].cost;
}

double Design::dearest_start() const {
  double dearest = 0;
  for (const StartTier& tier : start_tiers) dearest = std::max(dearest, tier.cost);
  return dearest;
}

bool Design::start_cost_rises() const {
  return std::is_sorted(start_tiers.begin(), start_tiers.end(),
                        [](const StartTier& a, const StartTier& b) { return a.cost < b.cost; });
}

Plant make_plant(const Unit& unit, const Case& input) {
  const double hours = input.period_minutes / 60;
  if (has_outage(unit))
    return make_plant(with_outages_as_commitment(unit, input.periods, hours), input);
  const UnitPeriod first = unit.by_period.empty() ? usual_period(unit) : unit.by_period.front();
  Design design = make_design(unit, first, hours, input.periods);
  design.reserve_uses_ramp_down = input.reserve_uses_ramp_down && design.ramp_down < design.range();
  const History history = make_history(unit, first, design, input);
  return {std::move(design), history};
}

void find_forced_states(const Plant& plant, const Commitment& rule, Commitment& forced) {
  const std::int8_t initial = plant.history.state == InitialState::on ? 1 : 0;
  for (int t = 0; t < std::ssize(forced); ++t) {
    std::int8_t state = rule.empty() ? undecided : rule[t];
    const auto demand = [&](std::int8_t wanted) {
      state = state == undecided || state == wanted ? wanted : impossible;
    };
    if (!plant.design.fixed.empty() && plant.design.fixed[t] != undecided)
      demand(plant.design.fixed[t]);
    if (t < plant.history.hold) demand(initial);
    forced[t] = state;
  }
}

Series period_costs(const Plant& plant, const Trajectory& trajectory) {
  const Design& design = plant.design;
  const InitialState state = plant.history.state;
  bool was_on = state == InitialState::free ? trajectory.on[0] == 1 : state == InitialState::on;
  double periods_off = was_on ? 0 : plant.history.periods_off;
  Series costs(trajectory.on.size(), 0);
  for (int t = 0; t < std::ssize(trajectory.on); ++t) {
    const bool on = trajectory.on[t] == 1;
    if (on) costs[t] += design.at(t).period_cost(trajectory.power[t]);
    if (on != was_on) costs[t] += on ? design.start_cost(periods_off) : design.shutdown_cost;
    periods_off = on ? 0 : periods_off + 1;
    was_on = on;
  }
  return costs;
}

Range range_of(const Plant& plant, const Commitment& on, int t) {
  const Stage& stage = plant.design.at(t);
  Range range{stage.min_mw, stage.max_mw, stage.max_mw};
  if (t == 0 && plant.history.state != InitialState::off) {
    range = {plant.history.first_low, plant.history.first_high, plant.history.first_high};
  } else if (t == 0 || !on[t - 1]) {
    range.high = range.ceiling = plant.design.start_limit(t);
  }
  if (t + 1 < std::ssize(on) && !on[t + 1]) {
    range.high = std::min(range.high, stage.shutdown_limit);
    range.ceiling = std::min(range.ceiling, stage.shutdown_reserve_limit);
  }
  return range;
}

double headroom(const Plant& plant, const Trajectory& trajectory, int t) {
  const Design& design = plant.design;
  const Commitment& on = trajectory.on;
  if (!on[t] || design.reserve_class == no_reserve) return 0;
  double ceiling = range_of(plant, on, t).ceiling;
  if (t > 0 && on[t - 1]) ceiling = std::min(ceiling, trajectory.power[t - 1] + design.ramp_up);
  if (t + 1 < std::ssize(on) && on[t + 1] && design.reserve_uses_ramp_down) {
    ceiling = std::min(ceiling, trajectory.power[t + 1] + design.ramp_down);
  }
  return std::max(0.0, ceiling - trajectory.power[t]);
}

}  // namespace ucsolve
