// Problem 1 of Tian, Pan and Li, widened to unequal ramps, hot starts and spinning reserve.
#include "model/formulation.hpp"
#include "model/separation.hpp"
#include "model/start_costs.hpp"

namespace ucsolve {
namespace {

ExprSeries add_on(Model& model, const Plant& plant, int periods, const Commitment& rule) {
  const History& history = plant.history;
  const Design& design = plant.design;
  const bool began_on = history.state == InitialState::on;
  ExprSeries on;
  Commitment forced(periods);
  find_forced_states(plant, rule, forced);
  for (const std::int8_t state : forced)
    on.push_back(model.integer(state == 0 || state == undecided ? 0 : 1,
                               state == 1 || state == undecided ? 1 : 0));
  for (int t = history.state == InitialState::free ? 1 : 0; t < periods; ++t) {
    const Expr rise = on[t] - (t > 0 ? on[t - 1] : Expr(began_on ? 1 : 0));
    // A start keeps the unit on for its minimum up time, and a stop keeps it off.
    for (int k = t + 1; k < std::min(periods, t + design.min_up); ++k) model.add(rise <= on[k]);
    for (int k = t + 1; k < std::min(periods, t + design.min_down); ++k)
      model.add(on[k] - rise <= 1);
    if (design.shutdown_cost == 0) continue;
    const Expr paid = model.continuous(0, HUGE_VAL);
    model.minimise(paid);
    model.add(paid >= -design.shutdown_cost * rise);
  }
  add_start_cost_steps(model, plant, on);
  return on;
}

void add_production_cost(Model& model, const Stage& stage, const Expr& on, const Expr& output) {
  if (stage.segments() == 0) return model.minimise(stage.corner_cost.front() * on);
  const auto [least, most] =
      std::minmax_element(stage.corner_cost.begin(), stage.corner_cost.end());
  const Expr cost = model.continuous(std::min(0.0, *least), std::max(0.0, *most));
  model.minimise(cost);
  for (int k = 0; k < stage.segments(); ++k) {
    const double slope = stage.segment_slope(k);
    model.add(cost >= slope * output + (stage.corner_cost[k] - slope * stage.corner_mw[k]) * on);
  }
}

}  // namespace

GroupColumns add_single_binary_unit(Model& model, const Problem& problem, int index,
                                    const Commitment& rule) {
  const Design& design = problem.plants[index].design;
  const History& history = problem.plants[index].history;
  GroupColumns unit{{index}, States(problem.periods), Supply(problem.periods)};
  const ExprSeries& on = unit.states.on =
      add_on(model, problem.plants[index], problem.periods, rule);
  ExprSeries& output = unit.supply.output;
  ExprSeries& available = unit.supply.available;
  for (int t = 0; t < problem.periods; ++t) {
    const Stage& stage = design.at(t);
    output[t] = model.continuous(0, stage.max_mw);
    available[t] =
        output[t] + model.continuous(0, problem.wants_reserve(design, t) ? stage.range() : 0);
    unit.supply.firm[t] = stage.max_mw * on[t];
    add_production_cost(model, stage, on[t], output[t]);
    model.add(output[t] >= stage.min_mw * on[t]);
    model.add(available[t] <= stage.max_mw * on[t]);
  }
  model.add(available[0] <=
            (history.state == InitialState::off ? design.first_startup_limit : history.first_high));
  model.add(output[0] >= history.first_low * on[0]);
  for (int t = 1; t < problem.periods; ++t) {
    const Stage& last = design.at(t - 1);
    model.add(available[t] - output[t - 1] <=
              design.ramp_up * on[t - 1] + design.start_limit(t) * (1 - on[t - 1]));
    model.add(output[t - 1] - output[t] <=
              design.ramp_down * on[t] + last.shutdown_limit * (1 - on[t]));
    if (!problem.wants_reserve(design, t - 1)) continue;
    const Expr if_on =
        design.reserve_uses_ramp_down ? output[t] + design.ramp_down * on[t] : last.max_mw * on[t];
    model.add(available[t - 1] <= if_on + last.shutdown_reserve_limit * (1 - on[t]));
  }
  return unit;
}

Formulated single_binary(const Problem& problem, bool two_period_hull) {
  Formulated formulated;
  for (int index = 0; index < problem.size(); ++index) {
    formulated.groups.push_back(add_single_binary_unit(formulated.model, problem, index, {}));
    if (!two_period_hull) continue;
    for (const cuts::Row& row :
         cuts::two_period_rows(limits_of(problem.plants[index].design), problem.periods)) {
      formulated.model.add(constraint_of(row, formulated.groups.back()));
    }
  }
  add_system_rows(formulated, problem);
  return formulated;
}

}  // namespace ucsolve
