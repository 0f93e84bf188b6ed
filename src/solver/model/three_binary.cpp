// On, start and stop as counts of a group's units.
#include <algorithm>

#include "solver/model/band_rows.hpp"
#include "solver/model/dispatch_rows.hpp"
#include "solver/model/formulation.hpp"
#include "solver/model/start_costs.hpp"

namespace ucsolve {
namespace {

// How many members the histories hold on or off in a period, and how many can be on at all.
struct Held {
  int on = 0;
  int off = 0;
  int least = 0;
  int most = 0;
};

std::vector<Held> count_held(const Problem& problem, const Members& members,
                             const std::vector<Commitment>& rules) {
  std::vector<Held> held(problem.periods);
  Commitment forced(problem.periods);
  for (const int member : members) {
    const Plant& plant = problem.plants[member];
    find_forced_states(plant, rules.empty() ? Commitment() : rules[member], forced);
    for (int t = 0; t < problem.periods; ++t) {
      if (t < plant.history.hold)
        ++(plant.history.state == InitialState::on ? held[t].on : held[t].off);
      if (forced[t] == 1 || forced[t] == impossible) ++held[t].least;
      if (forced[t] == 1 || forced[t] == undecided) ++held[t].most;
    }
  }
  return held;
}

States add_states(Model& model, const Problem& problem, const Members& members,
                  const std::vector<Held>& held) {
  const Design& design = design_of(problem, members);
  const int size = static_cast<int>(members.size());
  const bool free = problem.plants[members.front()].history.state == InitialState::free;
  Held before;
  int stranded = 0;  // On, but too far from its limits to ramp within them.
  for (const int member : members) {
    const History& history = problem.plants[member].history;
    if (history.state == InitialState::on) before.most = ++before.least;
    if (history.first_low > history.first_high) ++stranded;
  }

  States states(problem.periods);
  for (int t = 0; t < problem.periods; before = held[t++]) {
    states.on[t] = model.named("on", t).integer(held[t].least, held[t].most);
    if (t == 0 && free) continue;
    const Expr rise = states.on[t] - (t > 0 ? states.on[t - 1] : Expr(before.least));
    const int most_starts = design.can_start(t) ? std::min(held[t].most, size - before.least) : 0;
    const int most_stops = design.can_stop(t) ? std::min(before.most, size - held[t].least) : 0;
    if (most_starts == 0) {
      states.stop[t] = -1 * rise;
      model.named("no_start", t).add({states.stop[t], 0, static_cast<double>(most_stops)});
    } else if (most_stops == 0) {
      states.start[t] = rise;
      model.named("no_stop", t).add(rise >= 0);
    } else {
      states.start[t] = model.named("start", t).integer(0, most_starts);
      states.stop[t] = model.named("stop", t).integer(0, most_stops);
      model.named("switch", t).add(equal(states.start[t] - states.stop[t], rise));
    }
    model.minimise(design.stop_cost(t) * states.stop[t]);
  }
  model.add(states.stop[0] >= stranded);
  return states;
}

}  // namespace

GroupColumns add_group(Model& model, const Problem& problem, const Members& members,
                       const std::vector<Commitment>& rules) {
  const Design& design = design_of(problem, members);
  const std::vector<Held> held = count_held(problem, members, rules);
  model.own({"unit", members.front()});
  States states = add_states(model, problem, members, held);
  for (int t = 0; t < problem.periods; ++t) {
    // A unit that started within its minimum up time is still on; one that stopped is still off.
    model.named("min_up", t)
        .add(window_sum(states.start, t, design.min_up) + held[t].on <= states.on[t]);
    model.named("min_down", t)
        .add(window_sum(states.stop, t, design.min_down) + held[t].off + states.on[t] <=
             static_cast<double>(members.size()));
  }
  std::vector<Cohort> cohorts;
  for (const Members& alike : split_by_history(problem, members)) {
    cohorts.push_back({problem.plants[alike.front()].history, static_cast<double>(alike.size())});
  }
  if (design.start_cost_rises()) {
    add_start_cost_matching(model, design, states, cohorts);
  } else {
    add_start_cost_steps(model, problem.plants[members.front()], states.on);
  }
  const Plant& plant = problem.plants[members.front()];
  BandColumns bands;
  if (!plant.bands.empty())
    bands = add_bands(model, plant, states, rules.empty() ? Commitment() : rules[members.front()]);
  Supply supply = add_dispatch(model, problem, design, states, cohorts, bands);
  GroupColumns group{members, std::move(states), std::move(supply), std::move(bands)};
  if (!plant.bands.empty()) add_band_limits(model, plant, group);
  return group;
}

Formulated three_binary(const Problem& problem, const std::vector<Members>& groups,
                        const std::vector<Commitment>& rules, Strength strength, Regimes regimes,
                        Model model) {
  Formulated formulated{std::move(model)};
  for (const Members& members : groups) {
    formulated.groups.push_back(add_group(formulated.model, problem, members, rules));
  }
  add_system_rows(formulated, problem, strength, regimes);
  return formulated;
}

}  // namespace ucsolve
