#include "solver/market/marginal.hpp"

#include <algorithm>

#include "solver/model/regimes.hpp"

namespace ucsolve {
namespace {

// As in `regimes_of`.
constexpr double idle_mw = 1e-4;

// The plan with each idle store charging, wherever it could do so at any small rate, and each idle
// two-way link flowing back.
Plan with_other_regimes(const Problem& problem, Plan plan) {
  for (size_t link = 0; link < plan.links.size(); ++link) {
    for (int t = 0; t < problem.periods && problem.links[link].needs_direction; ++t) {
      if (plan.links[link][t] <= idle_mw) plan.links[problem.links[link].back][t] += 1;
    }
  }
  for (size_t s = 0; s < plan.storage.size(); ++s) {
    StorageSchedule& store = plan.storage[s];
    for (int t = 0; t < problem.periods; ++t) {
      const StoragePeriod& limits = problem.stores[s].data.by_period[t];
      if (std::max(store.charge[t], store.discharge[t]) <= idle_mw && limits.min_charge_mw == 0)
        store.charge[t] = limits.max_charge_mw;
    }
  }
  return plan;
}

// The regimes on which the two plans differ are left open.
Relaxed solve_dispatch(const Problem& problem, const Plan& plan, const Plan& other,
                       const StopSignal& stop, BasisMemo& memo) {
  const auto build = [&] {
    Formulated formulated = dispatch_model(problem, commitments_of(plan));
    const auto regimes = regimes_of(formulated, plan);
    const auto other_regimes = regimes_of(formulated, other);
    for (size_t k = 0; k < regimes.size(); ++k) {
      if (regimes[k] == other_regimes[k]) formulated.model.fix(regimes[k].first, regimes[k].second);
    }
    return formulated;
  };
  return solve_with_limits(build, stop, &memo);
}

// Closes the regimes of each store and link that the dispatch has running both ways at once.
bool close_abused_regimes(const Problem& problem, const Plan& dispatched, const Plan& plan,
                          Plan& other) {
  bool closed = false;
  for (size_t link = 0; link < plan.links.size(); ++link) {
    const int back = problem.links[link].back;
    for (int t = 0; t < problem.periods && problem.links[link].needs_direction; ++t) {
      if (std::min(dispatched.links[link][t], dispatched.links[back][t]) <= 1e-6) continue;
      closed = closed || other.links[back][t] != plan.links[back][t];
      other.links[back][t] = plan.links[back][t];
    }
  }
  for (size_t s = 0; s < plan.storage.size(); ++s) {
    const StorageSchedule& store = dispatched.storage[s];
    for (int t = 0; t < problem.periods; ++t) {
      if (problem.stores[s].data.by_period[t].simultaneous ||
          std::min(store.charge[t], store.discharge[t]) <= 1e-6)
        continue;
      closed = closed || other.storage[s].charge[t] != plan.storage[s].charge[t];
      other.storage[s].charge[t] = plan.storage[s].charge[t];
    }
  }
  return closed;
}

// A line that is just at its limit was never overloaded, so no model holds that limit yet.
void watch_full_lines(const Problem& problem, const Table& flows) {
  if (!problem.watchlist) return;
  const Network& network = problem.watchlist->network();
  constexpr double margin = 1e-5;
  Table higher = flows;
  for (Series& line : higher) {
    for (double& mw : line) mw *= 1 + margin;
  }
  std::vector<Overload> full = network.overloads(higher, 0);
  for (int line = 0; line < std::ssize(flows); ++line) {
    for (int t = 0; t < problem.periods; ++t) {
      for (const int sign : {1, -1}) {
        const double limit = limit_of(network.input().lines[line], t, sign, false);
        if (std::abs(sign * flows[line][t] - limit) <= margin)
          full.push_back({line, no_outage, t, sign, limit, 0});
      }
    }
  }
  for (const Overload& limit : full) problem.watchlist->watch_limit(limit);
}

std::set<int> columns_in(const Formulated& formulated, const Expr& of_system) {
  std::set<int> columns;
  for (const Expr::Term& term : of_system.terms) {
    for (const Expr::Term& own : formulated.system_columns[term.column].terms)
      columns.insert(own.column);
  }
  return columns;
}

// Shortage and surplus are among them even at no cost, since their moves must be watched.
std::set<int> penalty_columns(const Formulated& formulated) {
  const System& system = *formulated.system;
  Expr penalties = system.excess;
  Expr mismatch;
  for (int t = 0; t < system.problem().periods; ++t) {
    penalties += system.shortfall[t];
    for (const Expr& shortage : system.shortage[t]) mismatch += shortage;
    for (const Expr& surplus : system.surplus[t]) mismatch += surplus;
    for (const EnergyRow& row : system.energy_rows[t]) {
      if (row.overload != none) penalties.terms.push_back({row.overload, 1});
    }
  }
  std::erase_if(penalties.terms,
                [&](const Expr::Term& term) { return system.vectors.cost[term.column] <= 0; });
  return columns_in(formulated, penalties + mismatch);
}

// The shortages of a network's buses share a column, as do their surpluses. It is true only while
// it stays at 0.
void watch_moved_mismatch(const Formulated& formulated, const std::set<int>& moved) {
  const System& system = *formulated.system;
  const Problem& problem = system.problem();
  for (int index = 0; problem.watchlist && index < std::ssize(problem.sources); ++index) {
    const Source& source = problem.sources[index];
    if (!source.is_penalty() || moved.empty() || system.source_columns[index] != none ||
        std::ssize(system.energy_rows[source.period]) == problem.islands)
      continue;
    const auto& mismatch = source.is_shortage ? system.shortage : system.surplus;
    const std::set<int> columns =
        columns_in(formulated, mismatch[source.period][problem.island_of_site[source.site]]);
    if (std::any_of(columns.begin(), columns.end(), [&](int j) { return moved.contains(j); }))
      problem.watchlist->watch_shortage(index);
  }
}

// Both bounds rise. The row of the upper one has the opposite sign.
Shifts rise_of(const LimitRows& rows, int first_row) {
  Shifts rise{
      .amount = [&rows](int, int place) { return place == 0 && rows.min != none ? 1 : -1; }};
  for (const int row : {rows.min, rows.max}) {
    if (row != none) rise.rows.push_back(first_row + row);
  }
  return rise;
}

void find_costs(MarginalCosts& costs, const StopSignal& hurry) {
  const Formulated& formulated = costs.dispatch.formulated;
  const System& system = *formulated.system;
  const int periods = system.problem().periods;
  std::vector<Shifts> shifts;
  for (const std::vector<EnergyRow>& rows : system.energy_rows) {
    Shifts& load = shifts.emplace_back(
        Shifts{{}, system.problem().sites(), [&system, &rows](int site, int place) {
                 return system.factor(rows[place], site);
               }});
    for (const EnergyRow& row : rows) load.rows.push_back(formulated.first_system_row + row.row);
  }
  for (const std::vector<int>& rows : system.requirement_rows) {
    for (const int row : rows)
      shifts.push_back(
          {row == none ? std::vector<int>() : std::vector<int>{formulated.first_system_row + row}});
  }
  size_t next_limit = shifts.size();
  for (const std::vector<LimitRows>& blocks : system.limit_rows) {
    for (const LimitRows& rows : blocks)
      shifts.push_back(rise_of(rows, formulated.first_system_row));
  }
  Slopes slopes =
      find_slopes(formulated.model, *costs.dispatch.lp, shifts, penalty_columns(formulated), hurry);
  watch_moved_mismatch(formulated, slopes.moved);

  // The model drops the limits of a row in which nothing can move.
  const SparseLines& matrix = formulated.model.rows();
  const auto is_empty = [&](int row) {
    const int at = formulated.first_system_row + row;
    return row != none && matrix.start[at] == matrix.start[at + 1];
  };
  costs.reserve.assign(system.requirement_rows.size(), {});
  for (int t = 0; t < periods; ++t) {
    for (int site = 0; site < system.problem().sites(); ++site) {
      if (is_empty(system.energy_rows[t][system.problem().island_of_site[site]].row))
        slopes.of[t][site] = {.exact = false, .blocked = true};
    }
    for (size_t r = 0; r < costs.reserve.size(); ++r) {
      Slope& slope = costs.reserve[r].emplace_back(slopes.of[(r + 1) * periods + t].front());
      slope.exact = slope.exact && !is_empty(system.requirement_rows[r][t]);
    }
  }
  for (const std::vector<LimitRows>& blocks : system.limit_rows) {
    std::vector<Slope>& by_block = costs.limit.emplace_back(blocks.size());
    for (Slope& slope : by_block) slope = slopes.of[next_limit++].front();
  }
  slopes.of.resize(periods);
  costs.load = std::move(slopes.of);
}

}  // namespace

std::optional<MarginalCosts> marginal_costs(Record& record, const StopSignal& stop,
                                            const StopSignal& hurry) {
  const Problem& problem = record.problem();
  const std::shared_ptr<const Incumbent> best = record.best();
  Plan other = with_other_regimes(problem, best->plan);
  watch_full_lines(problem, best->verdict.flows);
  while (true) {
    MarginalCosts costs{solve_dispatch(problem, best->plan, other, stop, record.dispatch_basis())};
    if (costs.dispatch.outcome != Outcome::solved) return {};
    const Formulated& formulated = costs.dispatch.formulated;
    Plan dispatched = read_plan(problem, formulated, costs.dispatch.lp->values());
    if (close_abused_regimes(problem, dispatched, best->plan, other)) continue;
    record.offer_late(std::move(dispatched));
    if (record.best() != best) watch_full_lines(problem, record.best()->verdict.flows);
    if (!formulated.system->is_current()) continue;
    find_costs(costs, hurry);
    if (formulated.system->is_current()) return costs;
  }
}

}  // namespace ucsolve
