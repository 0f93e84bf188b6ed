#include "search/model_search.hpp"

#include <utility>

#include "model/separation.hpp"

namespace ucsolve {
namespace {

std::vector<Decision> decisions_of(const Formulated& formulated, const Plan* plan) {
  std::vector<Decision> decisions;
  for (int g = 0; g < std::ssize(formulated.groups); ++g) {
    const GroupColumns& group = formulated.groups[g];
    for (int t = 0; t < group.states.periods(); ++t) {
      if (group.states.on[t].is_constant()) continue;
      Decision& decision =
          decisions.emplace_back(Decision{group.states.on[t].terms.front().column, g, t, {}});
      if (!plan) continue;
      double on = 0;
      for (const int member : group.members) on += plan->plants[member].on[t];
      decision.best = on;
    }
  }
  return decisions;
}

}  // namespace

SearchSettings settings_for(Record& record, const Formulated& formulated, const Problem& problem,
                            const Plan* plan, int threads) {
  SearchSettings settings{.threads = threads,
                          .relative_gap = record.gap(),
                          .decisions = decisions_of(formulated, plan),
                          .stop = record.stop_signal()};
  settings.best_cost = [&record] { return record.cost(); };
  settings.separate = [&formulated, &problem, threads](const Values& values) {
    return violated_cuts(formulated, problem, values, threads);
  };
  if (problem.watchlist)
    settings.late_rows = [&formulated](const Values& values) {
      return late_limits(formulated, values);
    };
  return settings;
}

std::optional<Plan> offer_solution(Record& record, const PriceList& prices, const Problem& part,
                                   const Formulated& formulated, const Values& values,
                                   double objective, const std::function<Plan(Plan)>& complete) {
  std::optional<Plan> offered;
  const auto offer = [&](std::optional<Plan> plan) {
    if (plan) offer_plan(record, offered.emplace(complete(std::move(*plan))));
  };
  if (std::ssize(formulated.groups) < part.size())
    offer(realise_by_prices(part, formulated, values, prices, record.stop_signal()));
  const bool will_do =
      record.cost() <= objective + (record.gap() / 10 + 1e-9) * std::abs(objective) ||
      !formulated.system->is_current();
  if (!record.over() && !(offered && will_do))
    offer(realise(part, formulated, values, Latitude::same_counts, record.stop_signal()));
  return offered;
}

bool is_too_good(const Record& record, double objective, double gap) {
  return objective < record.cost() - gap * std::abs(objective);
}

}  // namespace ucsolve
