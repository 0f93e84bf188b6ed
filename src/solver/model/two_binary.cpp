#include "solver/model/two_binary.hpp"

#include <array>

#include "solver/model/single_binary.hpp"
#include "solver/model/start_costs.hpp"

namespace ucsolve {
namespace {

void add_starts(Model& model, const Plant& plant, States& states) {
  const Design& design = plant.design;
  const ExprSeries& on = states.on;
  if (plant.history.state == InitialState::off) states.start[0] = on[0];
  if (plant.history.state == InitialState::on) states.stop[0] = 1 - on[0];
  for (int t = 1; t < states.periods(); ++t) {
    states.start[t] = model.named("start", t).integer(0, 1);
    states.stop[t] = on[t - 1] - on[t] + states.start[t];
    model.add(states.stop[t] >= 0);
    // A unit that started within its minimum up time is still on; one that stopped is still off.
    model.named("min_up", t).add(window_sum(states.start, t, design.min_up) <= on[t]);
    model.named("min_down", t).add(window_sum(states.stop, t, design.min_down) <= 1 - on[t]);
  }
  for (int t = 0; t < states.periods(); ++t) model.minimise(design.stop_cost(t) * states.stop[t]);
}

// x(t-1) - x(t) + x(t+1): a dip in the middle is at most a ramp deep. It needs a minimum up time of
// two periods, so that no run is both starting and ending in t.
Constraint dip_row(const Design& design, const GroupColumns& unit, int t) {
  const auto& [on, start, stop] = unit.states;
  const ExprSeries& output = unit.supply.output;
  const Expr on_throughout = on[t] - start[t] - stop[t + 1];
  return output[t - 1] - output[t] + output[t + 1] <=
         design.shutdown_limit * stop[t] + design.startup_limit * start[t + 1] +
             design.ramp_up * start[t] + design.ramp_down * stop[t + 1] +
             (design.max_mw + std::min(design.ramp_up, design.ramp_down)) * on_throughout;
}

}  // namespace

GroupColumns add_two_binary_unit(Model& model, const Problem& problem, int index) {
  const Plant& plant = problem.plants[index];
  States states(problem.periods);
  states.on = add_on(model, plant, problem.periods);
  add_starts(model, plant, states);
  if (plant.design.start_cost_rises()) {
    add_start_cost_matching(model, plant.design, states, {{plant.history, 1}});
  } else {
    add_start_cost_steps(model, plant, states.on);
  }
  Supply supply = add_plain_dispatch(model, problem, index, states.on);
  return {{index}, std::move(states), std::move(supply)};
}

void add_two_binary_hull(Model& model, const Design& design, const GroupColumns& unit) {
  const auto& [on, start, stop] = unit.states;
  const ExprSeries& x = unit.supply.output;
  const double low = design.min_mw;
  const double high = design.max_mw;
  const double up = low + design.ramp_up;
  const double down = low + design.ramp_down;
  for (int t = 1; t < unit.states.periods(); ++t) {
    model.named("two_binary_hull", t);
    model.add(x[t] <= high * on[t] - (high - design.startup_limit) * start[t]);
    model.add(x[t - 1] <= high * on[t - 1] - (high - design.shutdown_limit) * stop[t]);
    model.add(x[t] - x[t - 1] <=
              up * on[t] - low * on[t - 1] - (up - design.startup_limit) * start[t]);
    model.add(x[t - 1] - x[t] <=
              down * on[t - 1] - low * on[t] - (down - design.shutdown_limit) * stop[t]);
  }
}

std::vector<FamilyCut> two_binary_pool(const Problem& problem, const GroupColumns& unit) {
  const Design& design = design_of(problem, unit.members);
  if (design.limits_vary) return {};
  // Their multi-period rows see every recent start but only the next stop; their three-period rows
  // that see further stops see no start. Rows that see both are those of `tight`, and are stronger
  // than the printed gaps.
  constexpr std::array sights{Sight{.stops = 1}, Sight{.starts = 0}};
  std::vector<FamilyCut> pool;
  for (int t = 0; t < problem.periods; ++t) {
    const Expr above_min = unit.supply.output[t] - design.min_mw * unit.states.on[t];
    for (const Sight sight : sights) {
      for (const Expr& top :
           Ceilings(design, unit.states, sight).of_tranche(t, {0, design.range()}, Measure::output))
        pool.push_back({"two_binary_output", above_min <= top});
      for (Expr& row : ramp_rows(problem, unit, t, 1, sight))
        pool.push_back({"two_binary_ramp", std::move(row) <= 0});
    }
    if (design.min_up >= 2 && t > 0 && t + 1 < problem.periods)
      pool.push_back({"two_binary_dip", dip_row(design, unit, t)});
  }
  return pool;
}

}  // namespace ucsolve
