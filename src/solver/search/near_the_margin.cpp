#include "solver/search/near_the_margin.hpp"

#include <algorithm>
#include <map>

#include "solver/tuning/tuning.hpp"

namespace ucsolve {
namespace {

using namespace tuning::neighbourhoods;

// The columns in a unit's own rows with an integer column, which must be free to follow it.
std::vector<bool> following_integers(const Subproblem& problem) {
  const Model& model = problem.model;
  const SparseLines& rows = model.rows();
  std::vector<bool> follows(model.integrality().begin(), model.integrality().end());
  for (int row = 0; row < problem.first_cut; ++row) {
    const std::span columns(rows.index.data() + rows.start[row],
                            rows.index.data() + rows.start[row + 1]);
    if (std::ranges::binary_search(model.knapsacks(), row) ||
        std::ranges::none_of(columns, [&](int column) { return model.integrality()[column]; }))
      continue;
    for (const int column : columns) follows[column] = true;
  }
  return follows;
}

}  // namespace

std::optional<Bounds> near_the_margin(const Root& root, double cutoff) {
  const Model& model = root.problem.model;
  const std::vector<double>& costs = root.reduced_costs;
  const std::vector<bool> follows = following_integers(root.problem);
  Bounds bounds = root.bounds_below(cutoff);
  // By period, and by whether they would rise or fall.
  std::map<std::pair<int, bool>, std::vector<int>> merit_orders;
  for (int column = 0; column < std::ssize(costs); ++column) {
    const double bound = (costs[column] > 0 ? bounds.lower : bounds.upper)[column];
    if (!follows[column] && std::abs(costs[column]) > 1e-4 && root.values[column] == bound)
      merit_orders[{model.periods()[column], costs[column] > 0}].push_back(column);
  }
  double fixed = 0;
  for (auto& [key, columns] : merit_orders) {
    std::ranges::stable_sort(columns, {}, [&](int column) { return std::abs(costs[column]); });
    double room = share_of_room * (cutoff - root.objective);
    int kept = 0;
    for (const int column : columns) {
      if (room >= 0 || kept < least_kept) {
        room -= std::abs(costs[column]) * (bounds.upper[column] - bounds.lower[column]);
        ++kept;
      } else {
        bounds.lower[column] = bounds.upper[column] = root.values[column];
        ++fixed;
      }
    }
  }
  if (fixed <= least_share_fixed * static_cast<double>(costs.size())) return {};
  return bounds;
}

}  // namespace ucsolve
