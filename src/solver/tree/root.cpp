#include "solver/tree/root.hpp"

#include <algorithm>
#include <utility>

#include "solver/tree/rounding_cuts.hpp"

namespace ucsolve {

std::vector<int> fractional_columns(const std::vector<int>& integers, const Values& values) {
  std::vector<int> fractional;
  std::copy_if(integers.begin(), integers.end(), std::back_inserter(fractional),
               [&](int column) { return is_fractional(values[column]); });
  return fractional;
}

std::vector<BoundChange> fix_by_reduced_cost(const std::vector<int>& integers, const Values& values,
                                             const std::vector<double>& reduced_costs, double room,
                                             const Bounds& bounds) {
  std::vector<BoundChange> changes;
  for (const int column : integers) {
    const double cost = reduced_costs[column];
    const double lower = bounds.lower[column];
    const double upper = bounds.upper[column];
    if (std::abs(cost) < 1e-6) continue;
    const double reach = std::floor(std::max(0.0, room) / std::abs(cost) + 1e-6);
    if (reach >= upper - lower) continue;
    if (cost > 0 && values[column] < lower + 1e-6)
      changes.push_back({column, lower, lower + reach});
    if (cost < 0 && values[column] > upper - 1e-6)
      changes.push_back({column, upper - reach, upper});
  }
  return changes;
}

// Late rows stand among the cuts, and a rounding may break those.
std::vector<int> Root::fractional(const WorkingLp& lp, Values& solution) const {
  solution = lp.values();
  if (!idle.round(problem.model, solution)) return fractional_columns(integers, solution);
  std::vector<int> left = fractional_columns(integers, solution);
  for (int row = problem.first_cut; left.empty() && row < lp.model().rows().size(); ++row) {
    if (!keeps_row(lp.model(), row, solution))
      return fractional_columns(integers, solution = lp.values());
  }
  return left;
}

Bounds Root::bounds_below(double cutoff) const {
  Bounds bounds{problem.model.vectors().column_lower, problem.model.vectors().column_upper};
  for (const BoundChange& change :
       fix_by_reduced_cost(integers, values, reduced_costs, cutoff - objective, bounds)) {
    bounds.lower[change.column] = change.lower;
    bounds.upper[change.column] = change.upper;
  }
  return bounds;
}

Root solve_root(Subproblem problem, int most_rounds, const std::function<double()>& cutoff,
                const StopSignal& stop, const Separator& separate, const RootObserver& observe,
                bool has_rounding_cuts) {
  Root root;
  for (int column = 0; column < problem.model.vectors().columns(); ++column) {
    if (problem.model.integrality()[column]) root.integers.push_back(column);
  }
  root.idle = IdleIntegers(problem.model, problem.first_cut);
  const RoundingCuts rounding(problem.model);
  WorkingLp lp(std::exchange(problem.model, {}), problem.start, stop);
  const auto so_far = [&] {
    Root solved = root;
    solved.objective = lp.objective();
    solved.values = lp.values();
    solved.reduced_costs = lp.reduced_costs();
    solved.problem = problem;
    solved.problem.model = lp.model();
    solved.problem.start = lp.warm_start();
    return solved;
  };
  root.outcome = lp.solve(cutoff(), 2 * WorkingLp::few_passes);
  const double uncut = lp.objective();
  for (int round = 0, stalled = 0;
       root.outcome == Outcome::solved && round < most_rounds && stalled < 3; ++round) {
    const double before = lp.objective();
    if (observe) observe(round, before, so_far);
    std::vector<Constraint> cuts =
        has_rounding_cuts ? rounding.separate(lp) : std::vector<Constraint>();
    for (Constraint& cut : separate ? separate(lp.values()) : std::vector<Constraint>())
      cuts.push_back(std::move(cut));
    if (cuts.empty()) break;
    lp.retire_rows(round == 0 ? 0 : 3);
    lp.add_cuts(std::move(cuts));
    root.outcome = lp.solve(cutoff(), WorkingLp::few_passes);
    // A round must add a hundredth of what all have gained, or of what the cutoff still asks.
    const double left = std::min(cutoff() - lp.objective(), 20 * (lp.objective() - uncut));
    const double enough = 0.01 * std::max(lp.objective() - uncut, left);
    stalled = lp.objective() - before <= enough ? stalled + 1 : 0;
  }
  if (root.outcome == Outcome::solved && !lp.keeps_all_rows() &&
      fractional_columns(root.integers, lp.values()).empty())
    root.outcome = lp.solve(cutoff());
  root.work = lp.work();
  return root.outcome == Outcome::solved ? so_far() : root;
}

}  // namespace ucsolve
