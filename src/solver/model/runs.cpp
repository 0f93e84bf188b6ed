#include "solver/model/runs.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "solver/model/dispatch_rows.hpp"

namespace ucsolve {
namespace {

int count_of(const Expr& expr, const Values& values) {
  return static_cast<int>(std::lround(expr.value(values)));
}

void add_run(States& states, int first, int end, bool starts, const Expr& count) {
  for (int t = first; t < end; ++t) states.on[t] += count;
  if (starts) states.start[first] += count;
  if (end < states.periods()) states.stop[end] += count;
}

void move_units(int count, Members& from, Members& to) {
  if (count > std::ssize(from))
    throw std::logic_error("A split uses more units than its group has.");
  to.insert(to.end(), from.end() - count, from.end());
  from.resize(from.size() - count);
}

}  // namespace

Counts read_counts(const GroupColumns& group, const Values& values) {
  const States& states = group.states;
  Counts counts;
  for (int t = 0; t < states.periods(); ++t) {
    counts.on.push_back(state_in(group, t, values));
    counts.start.push_back(count_of(states.start[t], values));
    counts.stop.push_back(count_of(states.stop[t], values));
  }
  return counts;
}

Commitment commitment_of(const Counts& counts) { return {counts.on.begin(), counts.on.end()}; }

RunModel::RunModel(const Problem& problem, const std::vector<Members>& groups,
                   const std::vector<Counts>& counts, Latitude latitude)
    : problem_(problem), singles_(problem.size()) {
  for (size_t g = 0; g < groups.size(); ++g) {
    const bool stands_alone = problem.plants[groups[g].front()].stands_alone();
    if (groups[g].size() > 1 || (latitude == Latitude::same_periods && !stands_alone)) {
      States states = add_counted_group(groups[g], counts[g], latitude);
      formulated_.groups.push_back(
          {groups[g], std::move(states),
           add_run_dispatch(counted_.back(), design_of(problem, groups[g]))});
      continue;
    }
    singles_[groups[g].front()] = commitment_of(counts[g]);
    formulated_.groups.push_back(add_group(formulated_.model, problem, groups[g], singles_));
  }
  add_system_rows(formulated_, problem, Strength::plain, Regimes::relaxed);
}

RunModel::RunModel(const Problem& problem, const std::vector<Members>& groups,
                   const std::vector<Counts>& counts, const PricedCost& priced_cost)
    : problem_(problem), singles_(problem.size()) {
  for (size_t g = 0; g < groups.size(); ++g) {
    if (groups[g].size() == 1) {
      singles_[groups[g].front()] = commitment_of(counts[g]);
      continue;
    }
    add_counted_group(groups[g], counts[g], Latitude::same_counts);
    add_run_costs(counted_.back(), problem.plants[groups[g].front()], priced_cost);
  }
}

RunModel::GroupRuns RunModel::make_runs(const Members& members, const Counts& counts,
                                        Latitude latitude) {
  Model& model = formulated_.model;
  const Design& design = design_of(problem_, members);
  const int periods = problem_.periods;
  const int size = static_cast<int>(members.size());
  const auto allowed = [&](int count) {
    return latitude == Latitude::same_counts || count == 0 ? count : size;
  };
  const auto may_end = [&](int end) {
    if (end == periods) return size;
    return design.can_stop(end) ? allowed(counts.stop[end]) : 0;
  };

  GroupRuns group;
  for (int t = 0; t < periods; ++t) {
    group.pools.push_back({.earliest_start = t + design.min_down, .periods_off = -1.0 * t});
  }
  for (Members& cohort : split_by_history(problem_, members)) {
    const History& history = problem_.plants[cohort.front()].history;
    const bool free = history.state == InitialState::free;
    const int cohort_size = static_cast<int>(cohort.size());
    const int last_end = history.first_low > history.first_high ? 0 : periods;
    Expr waiting = cohort_size;
    for (int end = free ? 1 : history.hold; history.state != InitialState::off && end <= last_end;
         ++end) {
      if (may_end(end) == 0) continue;
      const Expr count = model.integer(0, std::min(cohort_size, may_end(end)));
      group.runs.push_back({static_cast<int>(group.pools.size()), 0, end, count});
      waiting -= count;
    }
    if (history.state == InitialState::on) model.add(equal(std::exchange(waiting, 0), 0));
    group.pools.push_back(
        {std::move(cohort), waiting, free ? 1 : history.hold, history.periods_off, {}});
  }
  for (int first = 0; first < periods; ++first) {
    if (!design.can_start(first)) continue;
    for (int end = std::min(periods, first + design.min_up); end <= periods; ++end) {
      const int most = std::min(allowed(counts.start[first]), may_end(end));
      if (most > 0) group.runs.push_back({-1, first, end, model.integer(0, most)});
    }
  }
  return group;
}

void RunModel::add_links(GroupRuns& group, const Design& design, const States& states) {
  Model& model = formulated_.model;
  for (int t = 0; t < problem_.periods; ++t) {
    group.pools[t].size = states.stop[t];
    if (states.start[t].is_zero()) continue;
    Expr arriving;
    for (int index = 0; index < std::ssize(group.pools); ++index) {
      Pool& pool = group.pools[index];
      if (pool.size.is_zero() || t < pool.earliest_start) continue;
      const Expr count = model.integer(0, model.most(states.start[t]));
      model.minimise(design.start_cost(pool.periods_off + t, t) * count);
      group.links.push_back({index, t, count});
      pool.leaving += count;
      arriving += count;
    }
    model.add(equal(arriving, states.start[t]));
  }
  for (const Pool& pool : group.pools) model.add(pool.leaving <= pool.size);
}

Supply RunModel::add_run_dispatch(const GroupRuns& group, const Design& design) {
  Supply total(problem_.periods);
  for (const Run& run : group.runs) {
    States states(problem_.periods);
    add_run(states, run.first, run.end, run.pool < 0, run.count);
    std::vector<Cohort> cohorts;
    if (run.pool >= 0) {
      cohorts.push_back(
          {problem_.plants[group.pools[run.pool].members.front()].history, run.count});
      cohorts.back().history.hold = run.end;
    }
    const Supply supply = add_dispatch(formulated_.model, problem_, design, states, cohorts);
    for (int t = run.first; t < run.end; ++t) {
      total.output[t] += supply.output[t];
      total.available[t] += supply.available[t];
    }
  }
  return total;
}

// A run is priced as if it were its plant's only one. That counts its start and stop again, which
// adds the same to every solution.
void RunModel::add_run_costs(const GroupRuns& group, const Plant& any_member,
                             const PricedCost& priced_cost) {
  Plant plant = any_member;
  plant.design.fixed.clear();
  for (const Run& run : group.runs) {
    Commitment on(problem_.periods, 0);
    std::fill(on.begin() + run.first, on.begin() + run.end, 1);
    plant.history = run.pool < 0 ? History{.state = InitialState::off}
                                 : problem_.plants[group.pools[run.pool].members.front()].history;
    const double cost = priced_cost(plant, on);
    if (cost < no_limit)
      formulated_.model.minimise(cost * run.count);
    else
      formulated_.model.add(run.count <= 0);
  }
}

States RunModel::add_counted_group(const Members& members, const Counts& counts,
                                   Latitude latitude) {
  Model& model = formulated_.model;
  const Design& design = design_of(problem_, members);
  GroupRuns& group = counted_.emplace_back(make_runs(members, counts, latitude));
  States states(problem_.periods);
  for (const Run& run : group.runs) add_run(states, run.first, run.end, run.pool < 0, run.count);
  add_links(group, design, states);
  for (int t = 0; t < problem_.periods; ++t) {
    model.minimise(design.stop_cost(t) * states.stop[t]);
    if (latitude == Latitude::same_counts) {
      if (t == 0) model.add(equal(std::exchange(states.on[t], counts.on[t]), counts.on[t]));
      states.on[t] = counts.on[t];
      model.add(equal(std::exchange(states.start[t], counts.start[t]), counts.start[t]));
      model.add(equal(std::exchange(states.stop[t], counts.stop[t]), counts.stop[t]));
    } else if (!design.fixed.empty() && design.fixed[t] != undecided) {
      model.add(equal(states.on[t], design.fixed[t] * static_cast<double>(members.size())));
    }
  }
  return states;
}

void RunModel::assign(const GroupRuns& group, const Values& values,
                      std::vector<Commitment>& on) const {
  std::vector<Members> waiting;
  for (const Pool& pool : group.pools) {
    waiting.push_back(pool.members);
    for (const int member : pool.members) on[member].assign(problem_.periods, 0);
  }
  // Runs and links are both in order of time, opening runs first.
  Members starting;
  auto link = group.links.begin();
  for (const Run& run : group.runs) {
    for (; run.pool < 0 && link != group.links.end() && link->start <= run.first; ++link) {
      move_units(count_of(link->count, values), waiting[link->pool], starting);
    }
    Members running;
    move_units(count_of(run.count, values), run.pool < 0 ? starting : waiting[run.pool], running);
    for (const int member : running) {
      std::fill(on[member].begin() + run.first, on[member].begin() + run.end, 1);
      if (run.end < problem_.periods) waiting[run.end].push_back(member);
    }
  }
}

std::vector<Commitment> RunModel::commitments(const Values& values) const {
  std::vector<Commitment> on = singles_;
  for (const GroupRuns& group : counted_) assign(group, values, on);
  return on;
}

}  // namespace ucsolve
