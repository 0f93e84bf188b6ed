#include "scenarios/extensive_search.hpp"

#include <algorithm>

#include "scenarios/extensive.hpp"
#include "search/model_search.hpp"
#include "tree/shrink.hpp"

namespace ucsolve {
namespace {

Subproblem within(Extensive& extensive, const std::vector<Commitment>& rules) {
  const Vectors& vectors = extensive.model().vectors();
  Bounds bounds{vectors.column_lower, vectors.column_upper};
  for (size_t g = 0; g < rules.size(); ++g) {
    for (size_t t = 0; t < rules[g].size(); ++t) {
      const int column = extensive.first_stage().on_columns()[g][t];
      if (rules[g][t] == 1) bounds.lower[column] = 1;
      if (rules[g][t] == 0) bounds.upper[column] = 0;
    }
  }
  Subproblem small = shrink(whole(extensive.model()), std::move(bounds));
  if (extensive.model().contradictory()) small.model.add(Expr(0) >= 1);
  return small;
}

// The shared states, and those of the fast-start units in each scenario.
std::vector<Decision> decisions_of(const Extensive& extensive, const Subproblem& small,
                                   const Incumbent* best) {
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
  std::vector<Decision> open;
  for (Decision decision : all) {
    const auto own = std::ranges::lower_bound(small.origin, decision.column);
    if (own == small.origin.end() || *own != decision.column) continue;
    decision.column = static_cast<int>(own - small.origin.begin());
    open.push_back(decision);
  }
  return open;
}

}  // namespace

Outcome search_extensive(const TwoStage& work, const std::vector<Commitment>& rules) {
  Record& record = work.record;
  while (true) {
    Extensive extensive(work.scenarios, {}, record.stop_signal());
    if (record.over()) return Outcome::unfinished;
    const Subproblem small = within(extensive, rules);
    std::atomic<bool> outdated = false;
    SearchSettings settings{.threads = work.threads,
                            .relative_gap = record.gap(),
                            .decisions = decisions_of(extensive, small, record.best().get()),
                            .stop = [&] { return outdated || record.over(); },
                            .best_cost = [&] { return record.cost(); }};
    settings.on_bound = [&](double bound) { record.claim(bound); };
    settings.on_solution = [&](const Values& own, double objective) {
      extensive.offer(work, small.original_values(own));
      if (!extensive.is_current() && is_too_good(record, objective, record.gap())) outdated = true;
    };
    const Outcome outcome = branch_and_cut(small.model, settings);
    if (outcome == Outcome::solved) record.settle();
    if (record.over() || extensive.is_current() || (outcome != Outcome::solved && !outdated))
      return outcome;
  }
}

}  // namespace ucsolve
