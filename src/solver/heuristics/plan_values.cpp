#include "solver/heuristics/plan_values.hpp"

#include <cmath>

#include "solver/model/regimes.hpp"
#include "solver/tree/shrink.hpp"

namespace ucsolve {
namespace {

// With the states, outputs, levels and flows held, the LP is an easy one.
std::optional<Values> held_solution(const Formulated& formulated, const Plan& plan,
                                    double tolerance, const StopSignal& stop) {
  Model model = formulated.model;
  const auto hold_near = [&](const Expr& amount, double value) {
    const double room = tolerance * (1 + std::abs(value));
    model.add({amount, value - room, value + room});
  };
  for (const GroupColumns& group : formulated.groups) {
    for (int t = 0; t < group.states.periods(); ++t) {
      double on = 0;
      double mw = 0;
      for (const int member : group.members) {
        on += plan.plants[member].on[t] ? 1 : 0;
        mw += plan.plants[member].on[t] ? plan.plants[member].power[t] : 0;
      }
      model.add(equal(group.states.on[t], on));
      if (on > 0) hold_near(group.supply.output[t], mw);
    }
  }
  for (size_t s = 0; s < formulated.stores.size(); ++s) {
    for (size_t t = 0; t < plan.storage[s].level.size(); ++t)
      hold_near(formulated.stores[s].level[t], plan.storage[s].level[t]);
  }
  const System& system = *formulated.system;
  for (size_t source = 0; source < plan.sources.size(); ++source) {
    if (const int column = system.source_columns[source]; column != none)
      hold_near(formulated.system_columns[column], plan.sources[source]);
  }
  for (size_t link = 0; link < plan.links.size(); ++link) {
    for (size_t t = 0; t < plan.links[link].size(); ++t)
      hold_near(formulated.system_columns[system.link_columns[link][t]], plan.links[link][t]);
  }
  for (const auto& [column, regime] : regimes_of(formulated, plan)) model.fix(column, regime);
  if (model.contradictory()) return {};
  Bounds bounds{model.vectors().column_lower, model.vectors().column_upper};
  const Subproblem rest = shrink(whole(std::move(model)), std::move(bounds));
  WorkingLp lp(rest.model, {}, stop);
  if (lp.solve_exactly() != Outcome::solved) return {};
  return rest.original_values(lp.values());
}

}  // namespace

// A plan keeps the rules only to within the checker's tolerances.
std::optional<Values> solution_of(const Formulated& formulated, const Plan& plan,
                                  const StopSignal& stop) {
  std::optional<Values> values = held_solution(formulated, plan, 0, stop);
  return values ? values : held_solution(formulated, plan, 1e-6, stop);
}

}  // namespace ucsolve
