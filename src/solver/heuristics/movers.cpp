#include "solver/heuristics/movers.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace ucsolve {
namespace {

constexpr double least_room_mw = 1e-6;

// How far the price is from making a unit move, up if `rises` and else down.
double distance_to_margin(const Plant& plant, const Trajectory& trajectory, int t, double price,
                          bool rises) {
  const Bid& bid = plant.in(trajectory.on[t]).design.at(t);
  const Range range = range_of(plant, trajectory.on, t);
  const double mw = trajectory.power[t];
  // A unit with next to no room is of no use, however near the margin it is.
  const double step = std::max(least_room_mw, 0.02 * bid.range());
  const double moved = rises ? mw + step : mw - step;
  if (moved < range.low || moved > range.high) return no_limit;
  return std::abs((bid.period_cost(moved) - bid.period_cost(mw)) / (moved - mw) - price);
}

}  // namespace

Movers choose_movers(const PriceList& prices, const Leeway& leeway, const Plan& plan,
                     const Values& values, int t) {
  const System& system = *prices.system;
  const Problem& problem = system.problem();
  std::vector<Mover> candidates;
  std::array<std::vector<Mover>, 2> by_direction;
  const auto add = [&](int unit, const Injection* injection, double up, double down) {
    by_direction[0].push_back({up, unit, injection});
    by_direction[1].push_back({down, unit, injection});
    candidates.push_back({no_limit, unit, injection});
  };
  for (int g = 0; g < problem.size(); ++g) {
    const Plant& plant = problem.plants[g];
    if (!plan.plants[g].on[t]) continue;
    const double price = prices.energy(plant.design.site, t);
    add(g, nullptr, distance_to_margin(plant, plan.plants[g], t, price, true),
        distance_to_margin(plant, plan.plants[g], t, price, false));
  }
  for (const Injection& injection : system.injections[t]) {
    const Source& source = problem.sources[injection.source];
    const double distance = std::abs(source.cost - prices.energy(source.site, t));
    const double mw = values[injection.column];
    add(none, &injection, mw < source.high - least_room_mw ? distance : no_limit,
        mw > source.low + least_room_mw ? distance : no_limit);
  }
  // Those that can rise and those that can fall are taken in turn.
  for (const std::vector<Mover>& list : by_direction) {
    std::vector<int> order(list.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int k) { return list[k].distance; });
    for (int rank = 0; rank < std::ssize(order) && list[order[rank]].distance < no_limit; ++rank)
      candidates[order[rank]].distance = std::min<double>(candidates[order[rank]].distance, rank);
  }
  for (Mover& candidate : candidates) {
    if (candidate.injection ? problem.sources[candidate.injection->source].is_penalty() &&
                                  (!problem.watchlist || values[candidate.injection->column] != 0)
                            : std::ranges::count(leeway.favoured, candidate.unit) > 0)
      candidate.distance = -1;
  }
  const size_t limits = system.energy_rows[t].size() - problem.islands;
  const size_t movers =
      std::min(candidates.size(), static_cast<size_t>(leeway.movers) * problem.islands +
                                      limits * static_cast<size_t>(leeway.movers_a_limit));
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Mover& a, const Mover& b) { return a.distance < b.distance; });
  return {std::move(candidates), movers};
}

}  // namespace ucsolve
