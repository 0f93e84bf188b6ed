#include "scenarios/search_within.hpp"

#include <algorithm>
#include <utility>

namespace ucsolve {

Outcome search_within(const Subproblem& problem, const Bounds& bounds, SearchSettings settings) {
  if (problem.model.contradictory()) return Outcome::infeasible;
  Bounds own_bounds;
  for (const int column : problem.origin) {
    own_bounds.lower.push_back(bounds.lower[column]);
    own_bounds.upper.push_back(bounds.upper[column]);
  }
  Subproblem small = shrink(problem, std::move(own_bounds));
  settings.start = small.start;
  for (Decision decision : std::exchange(settings.decisions, {})) {
    const auto own = std::ranges::lower_bound(small.origin, decision.column);
    if (own == small.origin.end() || *own != decision.column) continue;
    decision.column = static_cast<int>(own - small.origin.begin());
    settings.decisions.push_back(decision);
  }
  settings.on_solution = [&, tell = std::move(settings.on_solution)](const Values& values,
                                                                     double objective) {
    tell(small.original_values(values), objective);
  };
  for (Separator* source : {&settings.separate, &settings.late_rows}) {
    if (!*source) continue;
    *source = [&, find = std::move(*source)](const Values& values) {
      return small.restated(find(small.original_values(values)));
    };
  }
  return branch_and_cut(std::exchange(small.model, {}), settings);
}

}  // namespace ucsolve
