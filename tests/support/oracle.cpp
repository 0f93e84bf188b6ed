#include "support/oracle.hpp"

#include <algorithm>

#include "case/layout.hpp"
#include "engine/engine.hpp"
#include "support/plain_model.hpp"

namespace ucsolve::testing {
namespace {

constexpr double big_mw = 2000;

UnitPeriod period_of(const Unit& unit, int t) {
  return unit.by_period.empty() ? usual_period(unit) : unit.by_period[std::max(0, t)];
}

double cost_of_start(const Unit& unit, double hours_off) {
  const auto entry =
      std::find_if(unit.startup_cost.rbegin(), unit.startup_cost.rend(),
                   [&](const StartupCost& c) { return c.after_h <= hours_off + 1e-9; });
  if (unit.startup_cost.empty()) return 0;
  return entry == unit.startup_cost.rend() ? unit.startup_cost.front().cost : entry->cost;
}

// Period t against the one before, whose columns may be the constants of the initial state.
void add_transition(Model& model, const Case& input, const Unit& unit, const PlainUnit& now, int t,
                    const Expr& was_on, const Expr& last_power, const Expr& last_reserve) {
  const double h = input.period_minutes / 60;
  const UnitPeriod last = period_of(unit, t - 1);
  const double startup_limit = t == 0 && unit.initial.startup_limit_mw
                                   ? *unit.initial.startup_limit_mw
                                   : period_of(unit, t).startup_limit_mw;
  const auto finite = [](double mw) { return std::min(mw, big_mw); };
  const Expr not_both = big_mw * (2 - now.on[t] - was_on);
  const Expr not_start = big_mw * (1 - now.on[t] + was_on);
  const Expr not_stop = big_mw * (1 + now.on[t] - was_on);
  model.add(now.power[t] + now.reserve[t] - last_power <=
            finite(unit.ramp_up_mw_per_h * h) + not_both);
  model.add(last_power + (input.reserve_uses_ramp_down ? last_reserve : Expr()) - now.power[t] <=
            finite(unit.ramp_down_mw_per_h * h) + not_both);
  model.add(now.power[t] + now.reserve[t] <= finite(startup_limit) + not_start);
  model.add(last_power <= finite(last.shutdown_limit_mw) + not_stop);
  model.add(last_power + last_reserve <=
            finite(last.shutdown_limit_with_reserve_mw.value_or(last.shutdown_limit_mw)) +
                not_stop);
  for (int k = t + 1; k < std::ssize(now.on); ++k) {
    if ((k - t) * h < unit.min_up_h - 1e-9) model.add(now.on[t] - was_on <= now.on[k]);
    if ((k - t) * h < unit.min_down_h - 1e-9) model.add(was_on - now.on[t] <= 1 - now.on[k]);
  }
  const Expr paid = model.continuous(0, 1e5);
  model.minimise(paid);
  model.add(paid >= unit.shutdown_cost * (was_on - now.on[t]));
  Expr starts = now.on[t];
  for (int last_on = t - 1; last_on >= 0; --last_on) {
    if (last_on < t - 1)
      model.add(paid >=
                cost_of_start(unit, (t - 1 - last_on) * h) * (starts + now.on[last_on] - 1));
    starts -= now.on[last_on];
  }
  double hours_off = no_limit;
  if (unit.initial.state != InitialState::free)
    hours_off = t * h + (unit.initial.state == InitialState::off ? unit.initial.hours : 0);
  if (t > 0 || unit.initial.state == InitialState::off)
    model.add(paid >= cost_of_start(unit, hours_off) * starts);
}

PlainUnit add_plain_unit(Model& model, const Case& input, const Unit& unit) {
  const double h = input.period_minutes / 60;
  const Initial& initial = unit.initial;
  PlainUnit plain;
  for (int t = 0; t < input.periods; ++t) {
    const Expr on = model.integer(0, 1);
    Expr power;
    Expr weights;
    const UnitPeriod period = period_of(unit, t);
    for (const CostPoint& point : period.cost) {
      const Expr weight = model.continuous(0, 1);
      weights += weight;
      power += point.mw * weight;
      model.minimise(point.cost_per_h * h * weight);
    }
    const Expr reserve = model.continuous(0, big_mw);
    model.add(equal(weights, on));
    model.add(power + reserve <= period.max_mw * on);
    if (unit.must_run) model.add(on >= 1);
    if (!unit.commitment.empty() && unit.commitment[t])
      model.add(equal(on, unit.commitment[t] == true ? 1 : 0));
    if (initial.state == InitialState::on && initial.hours + t * h < unit.min_up_h - 1e-9)
      model.add(on >= 1);
    if (initial.state == InitialState::off && initial.hours + t * h < unit.min_down_h - 1e-9)
      model.add(on <= 0);
    plain.on.push_back(on);
    plain.power.push_back(power);
    plain.reserve.push_back(reserve);
  }
  if (initial.state != InitialState::free)
    add_transition(model, input, unit, plain, 0, initial.state == InitialState::on ? 1 : 0,
                   initial.mw, initial.reserve_mw);
  for (int t = 1; t < input.periods; ++t)
    add_transition(model, input, unit, plain, t, plain.on[t - 1], plain.power[t - 1],
                   plain.reserve[t - 1]);
  return plain;
}

// The engine's presolve has had false optima; the oracle can afford to go without.
std::optional<double> optimum(const Model& model, Engine engine = Engine::highs) {
  const MilpResult result =
      engine == Engine::highs
          ? solve_milp(model, {.presolve = false, .heuristics = false})
          : solve_milp_on_cbc(model, {.presolve = false, .heuristics = false, .own_cuts = false});
  if (result.outcome == Outcome::unfinished)
    throw std::runtime_error("The plain model was not solved.");
  return result.outcome == Outcome::solved ? std::optional(result.objective) : std::nullopt;
}

}  // namespace

std::optional<double> plain_optimum(const Case& input, Engine engine) {
  Model model;
  std::vector<PlainUnit> units;
  units.reserve(input.units.size());
  for (const Unit& unit : input.units) units.push_back(add_plain_unit(model, input, unit));
  add_plain_system(model, input, units);
  return optimum(model, engine);
}

std::optional<double> plain_best_value(const Case& input, const Prices& prices,
                                       const Commitment& rule) {
  Model model;
  const PlainUnit unit = add_plain_unit(model, input, input.units[0]);
  for (int t = 0; t < input.periods; ++t) {
    model.minimise(-prices.of(Product::energy)[t] * unit.power[t] -
                   prices.of(Product::reserve)[t] * unit.reserve[t] -
                   prices.of(Product::capacity)[t] * period_of(input.units[0], t).max_mw *
                       unit.on[t]);
    if (!rule.empty() && rule[t] != undecided) model.add(equal(unit.on[t], rule[t]));
  }
  return optimum(model);
}

}  // namespace ucsolve::testing
