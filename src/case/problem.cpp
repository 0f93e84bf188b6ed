#include "case/problem.hpp"

#include <algorithm>
#include <cmath>

namespace ucsolve {
namespace {

// Hours that are a whole number of periods must not be rounded up by floating-point noise.
constexpr double time_noise = 1e-9;

int whole_periods(double periods, int horizon) {
  return static_cast<int>(std::clamp<double>(std::ceil(periods - time_noise), 0, horizon));
}

// A limit such as min + ramp that falls short of the minimum by noise alone is the minimum.
double run_limit(double limit, const Unit& unit) {
  return std::abs(limit - unit.min_mw) < 1e-9 ? unit.min_mw : std::min(limit, unit.max_mw);
}

void set_curve(Design& design, const Unit& unit, double hours) {
  Curve clipped{{unit.min_mw, cost_at(unit.cost, unit.min_mw)}};
  for (const CostPoint& point : unit.cost) {
    if (point.mw > unit.min_mw + 1e-7 && point.mw < unit.max_mw - 1e-7) clipped.push_back(point);
  }
  if (unit.max_mw > unit.min_mw) clipped.push_back({unit.max_mw, cost_at(unit.cost, unit.max_mw)});
  for (const CostPoint& point : lower_envelope(clipped)) {
    design.corner_mw.push_back(point.mw);
    design.corner_cost.push_back(point.cost_per_h * hours);
  }
}

Design make_design(const Unit& unit, double hours, int horizon) {
  Design design;
  design.min_mw = unit.min_mw;
  design.max_mw = unit.max_mw;
  design.min_up = std::max(1, whole_periods(unit.min_up_h / hours, horizon));
  design.min_down = std::max(1, whole_periods(unit.min_down_h / hours, horizon));
  design.ramp_up = std::min(unit.ramp_up_mw_per_h * hours, design.range());
  design.ramp_down = std::min(unit.ramp_down_mw_per_h * hours, design.range());
  design.startup_limit = run_limit(unit.startup_limit_mw, unit);
  design.shutdown_limit = run_limit(unit.shutdown_limit_mw, unit);
  design.shutdown_reserve_limit =
      run_limit(unit.shutdown_limit_with_reserve_mw.value_or(unit.shutdown_limit_mw), unit);
  design.shutdown_cost = unit.shutdown_cost;
  design.must_run = unit.must_run;
  design.start_tiers = {{0, unit.startup_cost.empty() ? 0 : unit.startup_cost.front().cost}};
  for (const StartupCost& entry : unit.startup_cost) {
    if (entry.cost == design.start_tiers.back().cost) continue;
    design.start_tiers.push_back({entry.after_h / hours - time_noise, entry.cost});
  }
  set_curve(design, unit, hours);
  return design;
}

History make_history(const Unit& unit, const Design& design, double hours, int horizon) {
  const Initial& before = unit.initial;
  History history{.state = before.state, .first_low = unit.min_mw, .first_high = unit.max_mw};
  if (before.state == InitialState::off) {
    history.hold = whole_periods((unit.min_down_h - before.hours) / hours, horizon);
    if (before.hours / hours + history.hold < design.start_tiers.back().periods_off) {
      history.periods_off = before.hours / hours;
    }
  }
  if (before.state != InitialState::on) return history;

  history.first_low = std::max(unit.min_mw, before.mw - unit.ramp_down_mw_per_h * hours);
  history.first_high = run_limit(before.mw + unit.ramp_up_mw_per_h * hours, unit);
  if (std::abs(history.first_low - unit.max_mw) < 1e-9) history.first_low = unit.max_mw;
  history.hold = whole_periods((unit.min_up_h - before.hours) / hours, horizon);
  if (history.hold == 0 && before.mw <= unit.shutdown_limit_mw + 1e-9) return history;
  // It also stays on until it has come down to its shut-down limit.
  history.hold = std::max(history.hold, 1);
  while (history.hold < horizon &&
         history.first_low - (history.hold - 1) * design.ramp_down > design.shutdown_limit + 1e-9) {
    ++history.hold;
  }
  return history;
}

}  // namespace

double Design::period_cost(double mw) const {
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

bool Design::start_cost_rises() const {
  return std::is_sorted(start_tiers.begin(), start_tiers.end(),
                        [](const StartTier& a, const StartTier& b) { return a.cost < b.cost; });
}

Problem make_problem(const Case& input) {
  const Series zeros(input.periods, 0);
  Problem problem{.periods = input.periods,
                  .load = input.load_mw,
                  .reserve = input.reserve_mw.empty() ? zeros : input.reserve_mw,
                  .capacity = zeros,
                  .renewable_min = zeros,
                  .renewable_max = zeros,
                  .plants = {}};
  for (int t = 0; t < input.periods; ++t) {
    if (!input.capacity_margin.empty()) {
      problem.capacity[t] = (1 + input.capacity_margin[t]) * input.load_mw[t];
    }
    for (const Renewable& source : input.renewables) {
      problem.renewable_min[t] += source.min_mw[t];
      problem.renewable_max[t] += source.max_mw[t];
    }
  }
  const double hours = input.period_minutes / 60;
  for (const Unit& unit : input.units) {
    Design design = make_design(unit, hours, input.periods);
    const History history = make_history(unit, design, hours, input.periods);
    problem.plants.push_back({std::move(design), history});
  }
  return problem;
}

void find_forced_states(const Plant& plant, const Commitment& rule, Commitment& forced) {
  const std::int8_t initial = plant.history.state == InitialState::on ? 1 : 0;
  for (int t = 0; t < std::ssize(forced); ++t) {
    std::int8_t state = rule.empty() ? undecided : rule[t];
    const auto demand = [&](std::int8_t wanted) {
      state = state == undecided || state == wanted ? wanted : impossible;
    };
    if (plant.design.must_run) demand(1);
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
  for (size_t t = 0; t < trajectory.on.size(); ++t) {
    const bool on = trajectory.on[t] == 1;
    if (on) costs[t] += design.period_cost(trajectory.power[t]);
    if (on != was_on) costs[t] += on ? design.start_cost(periods_off) : design.shutdown_cost;
    periods_off = on ? 0 : periods_off + 1;
    was_on = on;
  }
  return costs;
}

double headroom(const Plant& plant, const Trajectory& trajectory, int t) {
  const Design& design = plant.design;
  const Commitment& on = trajectory.on;
  if (!on[t]) return 0;
  double ceiling = design.startup_limit;
  if (t == 0 && plant.history.state != InitialState::off) ceiling = plant.history.first_high;
  if (t > 0 && on[t - 1])
    ceiling = std::min(design.max_mw, trajectory.power[t - 1] + design.ramp_up);
  if (t + 1 < std::ssize(on) && !on[t + 1])
    ceiling = std::min(ceiling, design.shutdown_reserve_limit);
  return std::max(0.0, ceiling - trajectory.power[t]);
}

}  // namespace ucsolve
