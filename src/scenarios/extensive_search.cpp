#include "scenarios/extensive_search.hpp"

#include <algorithm>

#include "model/separation.hpp"
#include "scenarios/extensive.hpp"
#include "scenarios/search_within.hpp"
#include "search/model_search.hpp"

namespace ucsolve {
namespace {

Bounds bounds_under(const FirstStage& first, const std::vector<Commitment>& rules) {
  Bounds bounds{first.model.vectors().column_lower, first.model.vectors().column_upper};
  for (size_t g = 0; g < rules.size(); ++g) {
    for (size_t t = 0; t < rules[g].size(); ++t) {
      if (rules[g][t] == 1) bounds.lower[first.on_columns()[g][t]] = 1;
      if (rules[g][t] == 0) bounds.upper[first.on_columns()[g][t]] = 0;
    }
  }
  return bounds;
}

// The shared states, and those of the fast-start units in each scenario.
std::vector<Decision> decisions_of(const Extensive& extensive, const Incumbent* best) {
  std::vector<Decision> all = extensive.first_stage().decisions(best);
  for (int s = 0; s < extensive.scenarios(); ++s) {
    const std::vector<GroupColumns>& units = extensive.part(s).groups;
    for (int g = 0; g < std::ssize(units); ++g) {
      for (int t = 0; t < units[g].states.periods(); ++t) {
        const Expr& on = units[g].states.on[t];
        if (on.is_constant() || !extensive.first_stage().on_columns()[g].empty()) continue;
        all.push_back({extensive.place(s, on.terms.front().column), g, t, {}});
        if (best) all.back().best = best->scenarios[s].schedule.units[g].on[t];
      }
    }
  }
  return all;
}

}  // namespace

Outcome search_extensive(const TwoStage& work, const std::vector<Commitment>& rules) {
  Record& record = work.record;
  const auto has_lines = [](const ScenarioProblem& s) { return s.problem.watchlist != nullptr; };
  while (true) {
    Extensive extensive(work.scenarios, {}, record.stop_signal());
    if (record.over()) return Outcome::unfinished;
    std::atomic<bool> outdated = false;
    SearchSettings settings = work.search_settings(outdated);
    settings.decisions = decisions_of(extensive, record.best().get());
    settings.on_solution = [&](const Values& values, double objective) {
      extensive.offer(work, values);
      if (!extensive.is_current() && is_too_good(record, objective, record.gap())) outdated = true;
    };
    settings.separate = extensive.separator([&](int s, const Values& values) {
      return violated_cuts(extensive.part(s), work.scenarios[s].problem, values, work.threads);
    });
    if (std::ranges::any_of(work.scenarios, has_lines)) {
      settings.late_rows = extensive.separator(
          [&](int s, const Values& values) { return late_limits(extensive.part(s), values); });
    }
    const Bounds bounds = bounds_under(extensive.first_stage(), rules);
    const Outcome outcome =
        search_within(whole(std::move(extensive.model())), bounds, std::move(settings));
    if (outcome == Outcome::solved) record.settle();
    if (record.over() || extensive.is_current() || (outcome != Outcome::solved && !outdated))
      return outcome;
  }
}

}  // namespace ucsolve
