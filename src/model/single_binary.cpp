// Problem 1 of Tian, Pan and Li, widened to unequal ramps, hot starts and spinning reserve.
#include "model/formulation.hpp"
#include "model/separation.hpp"
#include "model/start_costs.hpp"

namespace ucsolve {
namespace {

ExprSeries add_on(Model& model, const Plant& plant, int periods) {
  const History& history = plant.history;
  const Design& design = plant.design;
  const bool began_on = history.state == InitialState::on;
  ExprSeries on;
  for (int t = 0; t < periods; ++t) {
    const bool held = t < history.hold;
    on.push_back(
        model.integer(design.must_run || (held && began_on) ? 1 : 0, held && !began_on ? 0 : 1));
  }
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

void add_production_cost(Model& model, const Design& design, const Expr& on, const Expr& output) {
  if (design.segments() == 0) return model.minimise(design.corner_cost.front() * on);
  const auto [least, most] =
      std::minmax_element(design.corner_cost.begin(), design.corner_cost.end());
  const Expr cost = model.continuous(std::min(0.0, *least), std::max(0.0, *most));
  model.minimise(cost);
  for (int k = 0; k < design.segments(); ++k) {
    const double slope = design.segment_slope(k);
    model.add(cost >= slope * output + (design.corner_cost[k] - slope * design.corner_mw[k]) * on);
  }
}

GroupColumns add_unit(Model& model, const Problem& problem, int index) {
  const Design& design = problem.plants[index].design;
  const History& history = problem.plants[index].history;
  GroupColumns unit{{index}, States(problem.periods), Supply(problem.periods)};
  const ExprSeries& on = unit.states.on = add_on(model, problem.plants[index], problem.periods);
  ExprSeries& output = unit.supply.output;
  for (int t = 0; t < problem.periods; ++t) {
    const bool holds_reserve = problem.reserve[t] > 0;
    output[t] = model.continuous(0, design.max_mw);
    const Expr& available = unit.supply.available[t] =
        output[t] + model.continuous(0, holds_reserve ? design.range() : 0);
    add_production_cost(model, design, on[t], output[t]);
    model.add(output[t] >= design.min_mw * on[t]);
    model.add(available <= design.max_mw * on[t]);
    if (holds_reserve && t + 1 < problem.periods) {
      model.add(available <=
                design.max_mw * on[t + 1] + design.shutdown_reserve_limit * (1 - on[t + 1]));
    }
    if (t > 0) {
      model.add(available - output[t - 1] <=
                design.ramp_up * on[t - 1] + design.startup_limit * (1 - on[t - 1]));
      model.add(output[t - 1] - output[t] <=
                design.ramp_down * on[t] + design.shutdown_limit * (1 - on[t]));
    } else if (history.state == InitialState::off) {
      model.add(available <= design.startup_limit);
    } else {
      model.add(available <= history.first_high);
      model.add(output[t] >= history.first_low * on[t]);
    }
  }
  return unit;
}

}  // namespace

Formulated single_binary(const Problem& problem, bool two_period_hull) {
  Formulated formulated;
  for (int index = 0; index < problem.size(); ++index) {
    formulated.groups.push_back(add_unit(formulated.model, problem, index));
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
