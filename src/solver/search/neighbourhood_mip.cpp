#include "solver/search/neighbourhood_mip.hpp"

#include <algorithm>

#include "solver/search/branch_and_cut.hpp"
#include "solver/search/near_the_margin.hpp"
#include "solver/tuning/tuning.hpp"

namespace ucsolve {

namespace {

using namespace tuning::neighbourhoods;

// Without cuts, but with the late rows that its solution breaks.
Root first_root(Subproblem problem, const NeighbourhoodRules& rules) {
  double work = 0;
  for (int round = 0;; ++round) {
    Root root = solve_root(std::move(problem), 0, rules.cutoff, rules.stop);
    root.work = work += root.work;
    if (root.outcome != Outcome::solved || !rules.late_rows || round == late_rounds) return root;
    std::vector<Constraint> rows = rules.late_rows(root.problem.original_values(root.values));
    if (rows.empty()) return root;
    problem = std::move(root.problem);
    for (Constraint& row : problem.restated(std::move(rows)))
      problem.model.add_as_row(std::move(row));
    problem.first_cut = problem.model.rows().size();
    problem.start.rows.resize(problem.first_cut, Standing::basic);
  }
}

}  // namespace

Found search_neighbourhood(Subproblem problem, const NeighbourhoodRules& rules,
                           Pseudocosts& pseudocosts) {
  Found found;
  const auto cutoff = [&] {
    return std::min(cutoff_below(found.objective, least_gain), rules.cutoff());
  };
  Root root = first_root(std::move(problem), rules);
  found.work = root.work;
  if (root.outcome != Outcome::solved) return found;
  found.room = cutoff() - root.objective;
  const std::optional<Bounds> near = near_the_margin(root, cutoff());
  root = solve_root(near ? shrink(root.problem, *near) : std::move(root.problem), rules.cut_rounds,
                    cutoff, rules.stop);
  found.work += root.work;
  if (root.outcome != Outcome::solved) return found;
  const double most_work =
      rules.iterations *
      std::min(1.5 * rules.columns, 3.5 * static_cast<double>(root.values.size()));
  const auto keep = [&](Values values, double objective) {
    found.values = std::move(values);
    found.objective = objective;
  };
  Tree tree(std::move(root),
            {.cutoff = cutoff,
             .on_solution = keep,
             .late_rows = rules.late_rows,
             .stop = rules.stop,
             .plunge_work = plunge_ratio * most_work,
             .most_probes = rules.most_probes},
            pseudocosts);
  WorkingLp lp = tree.make_lp();
  while (lp.work() < most_work && !rules.stop() && tree.plunge(lp)) {
  }
  found.is_finished = tree.exhausted();
  found.work += lp.work();
  return found;
}

}  // namespace ucsolve
