#include "model/formulation.hpp"

namespace ucsolve {

void add_system_rows(Formulated& formulated, const Problem& problem) {
  Model& model = formulated.model;
  for (int t = 0; t < problem.periods; ++t) {
    Expr output = model.continuous(problem.renewable_min[t], problem.renewable_max[t]);
    Expr available = output;
    Expr online;
    for (const GroupColumns& group : formulated.groups) {
      output += group.supply.output[t];
      available += group.supply.available[t];
      online.add(design_of(problem, group.members).max_mw, group.states.on[t]);
    }
    model.add_knapsack(equal(output, problem.load[t]));
    if (problem.reserve[t] > 0)
      model.add_knapsack(available >= problem.load[t] + problem.reserve[t]);
    if (problem.capacity[t] > 0) model.add_knapsack(online >= problem.capacity[t]);
  }
}

void add_knapsack_rows(Formulated& formulated, const Problem& problem) {
  for (int t = 0; t < problem.periods; ++t) {
    Expr most;
    Expr least;
    for (const GroupColumns& group : formulated.groups) {
      most += group.supply.firm[t];
      least.add(design_of(problem, group.members).min_mw, group.states.on[t]);
    }
    Model& model = formulated.model;
    model.add_knapsack(most + problem.renewable_max[t] >= problem.load[t] + problem.reserve[t]);
    model.add_knapsack(least + problem.renewable_min[t] <= problem.load[t]);
    if (problem.reserve[t] > 0) model.add_knapsack(most - least >= problem.reserve[t]);
  }
}

}  // namespace ucsolve
