#include "solve/realise.hpp"

#include <algorithm>
#include <map>

#include "tree/search.hpp"

namespace ucsolve {

Plan read_plan(const Problem& problem, const Formulated& formulated, const Values& values) {
  Plan plan(problem.size());
  for (const GroupColumns& group : formulated.groups) {
    const auto size = static_cast<double>(group.members.size());
    Trajectory trajectory;
    for (int t = 0; t < problem.periods; ++t) {
      const bool on = group.states.on[t].value(values) > size / 2;
      trajectory.on.push_back(on ? 1 : 0);
      trajectory.power.push_back(on ? group.supply.output[t].value(values) / size : 0);
    }
    for (const int member : group.members) plan[member] = trajectory;
  }
  return plan;
}

std::optional<Plan> dispatch(const Problem& problem, const std::vector<Commitment>& on,
                             const StopSignal& stop) {
  // Interchangeable plants with one commitment lose nothing by sharing a dispatch.
  Formulated formulated;
  for (const Members& alike : group_plants(problem, Alike::design_and_history)) {
    std::map<Commitment, Members> by_commitment;
    for (const int member : alike) by_commitment[on[member]].push_back(member);
    for (const auto& [commitment, members] : by_commitment) {
      formulated.groups.push_back(add_group(formulated.model, problem, members, on));
    }
  }
  add_system_rows(formulated, problem);
  Lp lp(formulated.model);
  if (lp.solve(stop) != Outcome::solved) return {};
  return read_plan(problem, formulated, lp.values());
}

void offer_plan(Record& record, const Plan& plan) {
  if (record.offer(plan)) return;
  std::vector<Commitment> on;
  on.reserve(plan.size());
  for (const Trajectory& trajectory : plan) on.push_back(trajectory.on);
  if (std::optional<Plan> exact = dispatch(record.problem(), on, record.stop_signal()))
    record.offer(std::move(*exact));
}

std::optional<Plan> realise(const Problem& problem, const Formulated& formulated,
                            const Values& values, Latitude latitude, const StopSignal& stop) {
  if (std::ssize(formulated.groups) == problem.size())
    return read_plan(problem, formulated, values);
  std::vector<Members> groups;
  std::vector<Counts> counts;
  for (const GroupColumns& group : formulated.groups) {
    groups.push_back(group.members);
    counts.push_back(read_counts(group.states, values));
  }
  const RunModel runs(problem, groups, counts, latitude);
  Values split;
  double cost = no_limit;
  branch_and_cut(runs.model(), {.relative_gap = 1e-6,
                                .most_plunges = 30,
                                .stop = stop,
                                .best_cost = [&] { return cost; },
                                .on_solution =
                                    [&](const Values& found, double objective) {
                                      split = found;
                                      cost = objective;
                                    }});
  if (cost == no_limit) return {};
  return dispatch(problem, runs.commitments(split), stop);
}

}  // namespace ucsolve
