#include "solver/heuristics/windowed_model.hpp"

#include <algorithm>
#include <deque>

#include "solver/heuristics/repair.hpp"
#include "solver/record/model_search.hpp"

namespace ucsolve {
namespace {

// Units are grouped only where any of them can take any other's place at any output.
std::vector<Members> interchangeable_groups(const Problem& problem) {
  std::vector<Members> groups;
  for (Members& members : group_plants(problem, Alike::design_and_history)) {
    const Design& design = design_of(problem, members);
    if (!design.limits_vary && !design.ramps_bind() && !design.has_floors() &&
        design.start_tiers.size() == 1 &&
        std::min({design.startup_limit, design.shutdown_limit, design.shutdown_reserve_limit}) >=
            design.max_mw) {
      groups.push_back(std::move(members));
      continue;
    }
    for (const int member : members) groups.push_back({member});
  }
  return groups;
}

}  // namespace

Plan plan_in_turn(const Problem& problem, const Formulated& formulated, const Values& values) {
  std::vector<Commitment> states(problem.size(), Commitment(problem.periods, 0));
  for (const GroupColumns& group : formulated.groups) {
    const Counts counts = read_counts(group, values);
    if (group.members.size() == 1) {
      states[group.members.front()] = commitment_of(counts);
      continue;
    }
    std::deque<int> off(group.members.begin(), group.members.end());
    std::deque<int> on;
    const auto move = [](std::deque<int>& from, std::deque<int>& to, int count) {
      for (; count > 0 && !from.empty(); --count, from.pop_front()) to.push_back(from.front());
    };
    move(off, on, counts.on[0] - counts.start[0] + counts.stop[0]);
    for (int t = 0; t < problem.periods; ++t) {
      move(on, off, counts.stop[t]);
      move(off, on, counts.start[t]);
      for (const int member : on) states[member][t] = 1;
    }
  }
  return shared_evenly(problem, formulated, values, states);
}

WindowSettings window_settings(Record& record, const Formulated& formulated,
                               const PriceList& prices, int threads) {
  const Problem& problem = record.problem();
  WindowSettings settings{problem.periods, record.bound(),
                          settings_for(record, formulated, problem, nullptr, threads)};
  settings.search.stop = [&] { return record.over() || !formulated.system->is_current(); };
  settings.search.on_solution = [&](const Values& values, double objective) {
    const Plan plan = plan_in_turn(problem, formulated, values);
    if (!refine(formulated, values) && record.offer(plan)) return;
    const double allowance = record.gap() / 4 * std::abs(record.bound());
    if (std::optional<Plan> repaired =
            repair(plan, restated(prices, formulated.system),
                   values_of(formulated.system_columns, values), allowance, record.stop_signal()))
      record.offer(std::move(*repaired));
    // The repair cannot move stores or budgets far, and may so lose all that was gained.
    if (record.over() || record.cost() < objective + (record.cost() - record.bound()) / 10) return;
    if (std::optional<Plan> exact = redispatch(problem, plan, record.stop_signal()))
      record.offer(std::move(*exact));
  };
  return settings;
}

Formulated windowed_model(const Problem& problem, const std::vector<Commitment>& rules,
                          Regimes regimes) {
  Formulated formulated =
      three_binary(problem, interchangeable_groups(problem), rules, Strength::for_search, regimes);
  add_class_counts(formulated, problem);
  return formulated;
}

}  // namespace ucsolve
