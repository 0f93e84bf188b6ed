#include "tree/window_sweep.hpp"

#include <utility>

namespace ucsolve {
namespace {

// Longer windows, and a second sweep, gain next to nothing more.
constexpr int length = 12;
constexpr int step = 8;
constexpr double work_a_window = 5e6;

}  // namespace

void sweep_windows(const Model& model, const WindowSettings& settings, Values values) {
  const SearchSettings& search = settings.search;
  WindowedSolution whole(model, settings, std::move(values));
  for (int first = 0, end = 0; end < settings.periods && !search.stop(); first += step) {
    end = first + length;
    const WindowedSolution::Patch patch = whole.patch(first, end, true, work_a_window);
    whole.keep(patch.part, patch.values);
  }
  if (whole.cost() < search.best_cost()) search.on_solution(whole.values(), whole.cost());
}

}  // namespace ucsolve
