#include "solve/shape.hpp"

#include <algorithm>

#include "case/size.hpp"
#include "problem/groups.hpp"

namespace ucsolve {
namespace {

// Past this, LPs over the whole horizon grow slow.
constexpr int most_short_periods = 72;
// Up to this, the whole model is quick to build and to search.
constexpr int most_modest_unit_periods = 40'000;

int unit_periods(const Problem& problem) {
  return (problem.size() + static_cast<int>(problem.stores.size())) * problem.periods;
}

}  // namespace

bool has_least_rates(const Problem& problem) {
  return std::ranges::any_of(problem.stores, has_least_rate, &Store::data);
}

bool has_nothing_to_commit(const Problem& problem) {
  Commitment forced(problem.periods);
  return !has_least_rates(problem) && std::ranges::all_of(problem.plants, [&](const Plant& plant) {
    find_forced_states(plant, {}, forced);
    return std::ranges::count(forced, undecided) == 0;
  });
}

bool has_large_master(const Problem& problem) {
  const bool is_dense = problem.stores.size() > 3 || (problem.watchlist && problem.sites() > 100);
  return !is_tiny(problem) && (problem.periods > most_short_periods || is_dense);
}

int window_periods(const Problem& problem) {
  const auto groups = static_cast<double>(group_plants(problem, Alike::design_and_history).size());
  const auto is_long = [&](const Budget& limit) { return limit.length * problem.hours > 24; };
  if (std::ranges::any_of(problem.limits, is_long) ||
      std::ranges::any_of(problem.stores, &Store::is_cyclic))
    return 0;
  if (groups == 0 || groups > 120 || unit_periods(problem) > 1'000'000) return 0;
  // A larger fleet's windows lose more at their seams, so its whole model is searched if it can be.
  if (groups > 16 && unit_periods(problem) <= most_modest_unit_periods && problem.stores.empty())
    return 0;
  const int length = static_cast<int>(std::clamp(500 / groups, 24.0, 96.0) / problem.hours);
  return problem.periods >= 3 * length && length >= 6 ? length : 0;
}

bool suits_sweep(const Problem& problem) {
  return problem.periods > (problem.watchlist ? most_short_periods : 24);
}

bool sweep_beats_dive(const Problem& problem) {
  return problem.periods > most_short_periods &&
         unit_periods(problem) <= most_modest_unit_periods && !problem.watchlist;
}

bool is_tiny(const Problem& problem) {
  return unit_periods(problem) <= 300 && problem.sites() <= 100;
}

}  // namespace ucsolve
