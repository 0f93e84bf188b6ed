// Lagrangian decomposition in time, for a small fleet over many days.
#include "solver/heuristics/windowed_model.hpp"
#include "solver/search/window_search.hpp"
#include "solver/steps/steps.hpp"

namespace ucsolve::steps {
namespace {

using namespace tuning::time_windows;

// The windows would lose what such a row is worth.
bool has_priced_row_longer_than(int periods, const PriceList& prices) {
  const System& system = *prices.system;
  for (int row = 0; row < system.vectors.rows(); ++row) {
    if (prices.duals[row] != 0 &&
        system.last_period[row] - system.row_labels[row].period >= periods)
      return true;
  }
  return false;
}

// The first periods of the windows, where the mix is least in doubt.
std::vector<int> calm_seams(const ColumnPool& pool, int length) {
  const int periods = pool.problem().periods;
  Series doubt(periods, 0);
  for (const Block& block : pool.units()) {
    const Series on = mixed_on(block);
    for (int t = 1; t < periods; ++t) {
      doubt[t] += pool.plant_of(block).design.max_mw *
                  (std::abs(on[t] - std::round(on[t])) + 0.3 * std::abs(on[t] - on[t - 1]));
    }
  }
  const int spread = std::max(1, length / 8);
  const auto near = [&](int seam) {
    double sum = 0;
    for (int t = std::max(0, seam - spread); t < std::min(periods, seam + spread); ++t)
      sum += doubt[t] * (spread + 1 - std::abs(t + 0.5 - seam));
    return sum;
  };
  std::vector<int> seams;
  for (int last = 0; periods - last > length * 3 / 2;) {
    int best = last + length;
    for (int seam = last + length - length / 3; seam <= last + length + length / 3; ++seam) {
      if (seam > last && near(seam) < near(best)) best = seam;
    }
    seams.push_back(last = best);
  }
  return seams;
}

void search_windows(State& state, int length) {
  Record& record = state.record;
  const PriceList prices = state.best_prices();
  if (has_priced_row_longer_than(length, prices)) return;
  const std::vector<int> seams = calm_seams(state.rough_mix.get()->pool(), length);
  // Each attempt after the first has the line limits that the last one's schedule broke.
  for (bool is_current = false; !is_current && !record.over() && !seams.empty();) {
    const Formulated formulated = windowed_model(state.problem, {}, Regimes::relaxed);
    WindowSettings settings = window_settings(record, formulated, prices, state.threads);
    settings.search.on_bound = [&](double bound) { record.claim(bound); };
    ucsolve::search_windows(formulated.model, settings, seams, std::max(2, length / 2));
    is_current = formulated.system->is_current();
  }
}

}  // namespace

int window_length(const State& state) {
  if (state.tuning.window_periods) return *state.tuning.window_periods;
  const Problem& problem = state.problem;
  const auto groups = static_cast<double>(group_plants(problem, Alike::design_and_history).size());
  if (groups == 0 || groups > most_groups) return 0;
  const int length =
      static_cast<int>(std::clamp(decisions / groups, least_hours, most_hours) / problem.hours);
  return problem.periods >= least_windows * length && length >= least_periods ? length : 0;
}

Step time_windows(State& state) {
  const int length = window_length(state);
  return {.name = "time-windows",
          .ready = [&state, length] { return length > 0 && state.rough_mix; },
          .run = [&state, length] { search_windows(state, length); },
          .finds_schedules = true,
          // Its bound comes only when all windows are done.
          .patience = 1.0 * state.problem.periods / std::max(1, length * least_windows)};
}

}  // namespace ucsolve::steps
