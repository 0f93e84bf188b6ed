// Problem 1 of Tian, Pan and Li, widened to unequal ramps, hot starts and spinning reserve.
#include "solver/model/single_binary.hpp"

#include "solver/model/start_costs.hpp"

namespace ucsolve {
namespace {

void add_switching_rows(Model& model, const Plant& plant, const ExprSeries& on) {
  const Design& design = plant.design;
  const InitialState state = plant.history.state;
  const int periods = static_cast<int>(on.size());
  for (int t = state == InitialState::free ? 1 : 0; t < periods; ++t) {
    const Expr rise = on[t] - (t > 0 ? on[t - 1] : Expr(state == InitialState::on ? 1 : 0));
    // A start keeps the unit on for its minimum up time, and a stop keeps it off.
    for (int k = t + 1; k < std::min(periods, t + design.min_up); ++k)
      model.named("min_up", t).add(rise <= on[k]);
    for (int k = t + 1; k < std::min(periods, t + design.min_down); ++k)
      model.named("min_down", t).add(on[k] - rise <= 1);
    if (design.stop_cost(t) == 0) continue;
    const Expr paid = model.named("shutdown_cost", t).continuous(0, design.stop_cost(t));
    model.minimise(paid);
    model.add(paid >= -design.stop_cost(t) * rise);
  }
  add_start_cost_steps(model, plant, on);
}

// Only for the rules that count them. They are whole wherever `on` is.
void add_switches(Model& model, const Plant& plant, States& states) {
  const ExprSeries& on = states.on;
  if (plant.history.state == InitialState::off) states.start[0] = on[0];
  if (plant.history.state == InitialState::on) states.stop[0] = 1 - on[0];
  for (int t = 1; t < states.periods(); ++t) {
    states.start[t] = model.named("start", t).continuous(0, 1);
    states.stop[t] = on[t - 1] - on[t] + states.start[t];
    model.add(states.stop[t] >= 0);
    model.add(states.start[t] <= on[t]);
    model.add(states.start[t] <= 1 - on[t - 1]);
  }
}

void add_production_cost(Model& model, const Bid& bid, const Expr& on, const Expr& output) {
  if (bid.segments() == 0) return model.minimise(bid.corner_cost.front() * on);
  const auto [least, most] = std::minmax_element(bid.corner_cost.begin(), bid.corner_cost.end());
  const Expr cost = model.continuous(std::min(0.0, *least), std::max(0.0, *most));
  model.minimise(cost);
  for (int k = 0; k < bid.segments(); ++k) {
    const double slope = bid.segment_slope(k);
    model.add(cost >= slope * output + (bid.corner_cost[k] - slope * bid.corner_mw[k]) * on);
  }
}

}  // namespace

ExprSeries add_on(Model& model, const Plant& plant, int periods) {
  Commitment forced(periods);
  find_forced_states(plant, {}, forced);
  ExprSeries on;
  for (int t = 0; t < periods; ++t) {
    const bool open = forced[t] == undecided;
    on.push_back(model.named("on", t).integer(open || forced[t] == 0 ? 0 : 1,
                                              open || forced[t] == 1 ? 1 : 0));
  }
  return on;
}

Supply add_plain_dispatch(Model& model, const Problem& problem, int index, const ExprSeries& on) {
  const Design& design = problem.plants[index].design;
  const History& history = problem.plants[index].history;
  Supply supply(problem.periods);
  ExprSeries& output = supply.output;
  ExprSeries& available = supply.available;
  for (int t = 0; t < problem.periods; ++t) {
    const Bid& bid = design.at(t);
    output[t] =
        model.named(design.has_curves() ? "running_power" : "power", t).continuous(0, bid.max_mw);
    available[t] =
        output[t] +
        model.named("reserve", t).continuous(0, problem.wants_reserve(design, t) ? bid.range() : 0);
    supply.firm[t] = bid.max_mw * on[t];
    add_production_cost(model.named("fuel_cost", t), bid, on[t], output[t]);
    model.named("min_output", t).add(output[t] >= bid.min_mw * on[t]);
    model.named("max_output", t).add(available[t] <= bid.max_mw * on[t]);
    if (bid.startup_min > bid.min_mw && (t > 0 || history.state == InitialState::off))
      model.named("startup_min", t)
          .add(output[t] >= bid.startup_min * (on[t] - (t > 0 ? on[t - 1] : 0)));
    if (bid.shutdown_min > bid.min_mw && t + 1 < problem.periods)
      model.named("shutdown_min", t).add(output[t] >= bid.shutdown_min * (on[t] - on[t + 1]));
  }
  model.named("ramp_up", 0)
      .add(available[0] <=
           (history.state == InitialState::off ? design.first_startup_limit : history.first_high));
  model.named("ramp_down", 0).add(output[0] >= history.first_low * on[0]);
  for (int t = 1; t < problem.periods; ++t) {
    const Bid& last = design.at(t - 1);
    model.named("ramp_up", t)
        .add(available[t] - output[t - 1] <=
             design.ramp_up_at(t) * on[t - 1] + design.start_limit(t) * (1 - on[t - 1]));
    model.named("ramp_down", t)
        .add(output[t - 1] - output[t] <=
             design.ramp_down_at(t) * on[t] + last.shutdown_limit * (1 - on[t]));
    if (!problem.wants_reserve(design, t - 1)) continue;
    const Expr if_on = design.reserve_uses_ramp_down ? output[t] + design.ramp_down_at(t) * on[t]
                                                     : last.max_mw * on[t];
    model.add(available[t - 1] <= if_on + last.shutdown_reserve_limit * (1 - on[t]));
  }
  return supply;
}

GroupColumns add_single_binary_unit(Model& model, const Problem& problem, int index) {
  States states(problem.periods);
  states.on = add_on(model, problem.plants[index], problem.periods);
  add_switching_rows(model, problem.plants[index], states.on);
  const Design& design = problem.plants[index].design;
  if (design.has_relaxed_rule() || design.has_curves() || design.rest > 0 ||
      design.counts(Product::start) || design.counts(Product::fuel))
    add_switches(model, problem.plants[index], states);
  Supply supply = add_plain_dispatch(model, problem, index, states.on);
  return {{index}, std::move(states), std::move(supply)};
}

}  // namespace ucsolve
