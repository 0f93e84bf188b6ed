#include "heuristics/time_windows.hpp"

#include <algorithm>
#include <deque>

#include "heuristics/repair.hpp"
#include "search/model_search.hpp"
#include "tree/shrink.hpp"
#include "tree/window_search.hpp"
#include "tree/window_sweep.hpp"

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

// The units that have been longest in a state are the first to leave it.
Plan plan_in_turn(const Problem& problem, const Formulated& formulated, const Values& values) {
  Plan plan = read_plan(problem, formulated, values);
  for (const GroupColumns& group : formulated.groups) {
    if (group.members.size() == 1) continue;
    const Counts counts = read_counts(group.states, values);
    std::deque<int> off(group.members.begin(), group.members.end());
    std::deque<int> on;
    const auto move = [](std::deque<int>& from, std::deque<int>& to, int count) {
      for (; count > 0 && !from.empty(); --count, from.pop_front()) to.push_back(from.front());
    };
    move(off, on, counts.on[0] - counts.start[0] + counts.stop[0]);
    for (int t = 0; t < problem.periods; ++t) {
      move(on, off, counts.stop[t]);
      move(off, on, counts.start[t]);
      const double each = group.supply.output[t].value(values) / std::max(1, counts.on[t]);
      for (const int member : group.members) {
        const bool runs = std::find(on.begin(), on.end(), member) != on.end();
        plan.plants[member].on[t] = runs ? 1 : 0;
        plan.plants[member].power[t] = runs ? each : 0;
      }
    }
  }
  return plan;
}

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

// Its searches stop once a schedule breaks a line limit that the model lacks.
WindowSettings window_settings(Record& record, const Formulated& formulated,
                               const PriceList& prices, int threads) {
  const Problem& problem = record.problem();
  WindowSettings settings{problem.periods, record.bound(),
                          settings_for(record, formulated, problem, nullptr, threads)};
  settings.search.stop = [&] { return record.over() || !formulated.system->is_current(); };
  settings.search.on_solution = [&](const Values& values, double /*objective*/) {
    Plan plan = plan_in_turn(problem, formulated, values);
    if (!refine(formulated, values) && record.offer(plan)) return;
    if (std::optional<Plan> repaired = repair(std::move(plan), restated(prices, formulated.system),
                                              values_of(formulated.system_columns, values),
                                              record.gap() / 4 * std::abs(record.bound()),
                                              RepairWindows::short_ones, record.stop_signal()))
      record.offer(std::move(*repaired));
  };
  return settings;
}

Formulated windowed_model(const Problem& problem, const std::vector<Commitment>& rules) {
  Formulated formulated = three_binary(problem, interchangeable_groups(problem), rules,
                                       Strength::for_search, Modes::relaxed);
  add_class_counts(formulated, problem);
  return formulated;
}

// The plan in the model's columns. With its states, outputs and levels held, the LP is an easy one.
std::optional<Values> solution_of(const Formulated& formulated, const Plan& plan,
                                  const StopSignal& stop) {
  Model model = formulated.model;
  const auto hold_near = [&](const Expr& amount, double value) {
    const double room = 1e-6 * (1 + std::abs(value));
    model.add({amount, value - room, value + room});
  };
  for (const GroupColumns& group : formulated.groups) {
    for (int t = 0; t < group.states.periods(); ++t) {
      double on = 0;
      double mw = 0;
      for (const int member : group.members) {
        on += plan.plants[member].on[t];
        mw += plan.plants[member].on[t] ? plan.plants[member].power[t] : 0;
      }
      model.add(equal(group.states.on[t], on));
      if (on > 0) hold_near(group.supply.output[t], mw);
    }
  }
  for (size_t s = 0; s < formulated.stores.size(); ++s) {
    for (size_t t = 0; t < plan.storage[s].level.size(); ++t)
      hold_near(formulated.stores[s].level[t], plan.storage[s].level[t]);
  }
  if (model.contradictory()) return {};
  Bounds bounds{model.vectors().column_lower, model.vectors().column_upper};
  const Subproblem rest = shrink(whole(std::move(model)), std::move(bounds));
  WorkingLp lp(rest.model, {}, stop);
  if (lp.solve_exactly() != Outcome::solved) return {};
  return rest.original_values(lp.values());
}

}  // namespace

void search_time_windows(Record& record, const ColumnPool& pool, const PriceList& prices,
                         int length, int threads) {
  const std::vector<int> seams = calm_seams(pool, length);
  // Each attempt after the first has the line limits that the last one's schedule broke.
  for (bool is_current = false; !is_current && !record.over() && !seams.empty();) {
    const Formulated formulated = windowed_model(record.problem(), {});
    WindowSettings settings = window_settings(record, formulated, prices, threads);
    settings.search.on_bound = [&](double bound) { record.claim(bound); };
    search_windows(formulated.model, settings, seams, std::max(2, length / 2));
    is_current = formulated.system->is_current();
  }
}

void sweep_time_windows(Record& record, const ReducedCosts& reduced_costs) {
  const std::shared_ptr<const Incumbent> best = record.best();
  // One window holds little of all that the schedule can gain, so a dearer choice is hardly taken.
  const double threshold = (best->verdict.cost - reduced_costs.bound) / 100;
  const Formulated formulated = windowed_model(
      record.problem(),
      fix_by_reduced_cost(reduced_costs.preferred, reduced_costs.estimate, threshold, &best->plan));
  if (std::optional<Values> values = solution_of(formulated, best->plan, record.stop_signal()))
    sweep_windows(formulated.model, window_settings(record, formulated, reduced_costs.prices, 1),
                  std::move(*values));
}

}  // namespace ucsolve
