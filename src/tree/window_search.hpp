// Lagrangian decomposition in time. Each window of a long model is solved as a MILP of its own,
// with free copies of the earlier columns that its rows need. A copy has a price, which its
// original is paid, so the windows' bounds add up to a bound of the whole. Unlike the convex hull
// of each unit, it knows that the load is met by whole units. The windows' solutions are stitched
// into one.
#pragma once

#include "tree/branch_and_cut.hpp"

namespace ucsolve {

struct WindowSettings {
  int periods = 0;
  /// The first periods of all windows but the first, in rising order.
  std::vector<int> seams;
  /// A seam's prices come from the LP of this many periods on either side.
  int margin = 0;
  /// The size of the cost, which the gap is a share of.
  double cost = 0;
  /// Its threads, gap, decisions, stop and callbacks are used, but for those that give rows.
  SearchSettings search;
};

/// Windows that leave much of the gap are joined and solved again, until it is closed or only one
/// would be left.
void search_windows(const Model& model, const WindowSettings& settings);

}  // namespace ucsolve
