// The steps that find prices, and the bound that they give.
#include "engine/duality.hpp"
#include "model/angle_rows.hpp"
#include "search/realise.hpp"
#include "simplex/working_lp.hpp"
#include "solve/work.hpp"
#include "tree/period_start.hpp"

namespace ucsolve {
namespace {

Relaxed solve_whole_lp(Work& work, const std::vector<Members>& groups) {
  Relaxed relaxed = solve_with_limits(
      [&] { return three_binary(work.problem, groups, {}, Strength::plain, Modes::relaxed); },
      work.record.stop_signal());
  if (relaxed.outcome != Outcome::solved) return relaxed;
  work.record.claim(dual_bound(relaxed.formulated.model, relaxed.lp->row_duals()).value);
  work.prices = prices_of(relaxed);
  return relaxed;
}

// Under many line limits, a small case's master takes longer than the LP of its whole model.
bool is_congested(const Work& work, const Master& master) {
  const System& system = *master.prices().system;
  const int limits = system.vectors.rows() - system.first_limit_row;
  return !work.is_large() &&
         limits > work.route.most_limits_a_decision * static_cast<double>(work.decisions);
}

// It also offers a schedule, and puts the limits that the search will need on the watchlist.
bool take_prices_from_whole_lp(Work& work) {
  const Relaxed relaxed = solve_whole_lp(work, group_plants(work.problem, Alike::design));
  if (relaxed.outcome != Outcome::solved) return false;
  if (const std::optional<Plan> plan =
          dispatch(work.problem, rounded_up(relaxed, work.prices), work.record.stop_signal()))
    work.record.offer(*plan);
  return true;
}

// Angles have no bounds, so the bound is the Lagrangian at the LP's prices.
void solve_in_angles(Work& work, const std::vector<Members>& groups) {
  Problem open = work.problem;
  open.watchlist =
      std::make_shared<Watchlist>(*open.watchlist, [](const LimitKey&) { return false; });
  for (int source = 0; source < std::ssize(open.sources); ++source) {
    if (open.sources[source].is_penalty()) open.watchlist->watch_shortage(source);
  }
  const AngleModel angles =
      with_angles(three_binary(open, groups, {}, Strength::plain, Modes::relaxed));
  const Model& model = angles.formulated.model;
  const StopSignal stop = work.record.stop_signal();
  WorkingLp lp(model, period_start(model, open.periods, work.threads, stop), stop);
  if (lp.solve_exactly() != Outcome::solved) return;
  const auto [system, duals] = system_duals(angles, lp.row_duals());
  work.record.prove(ColumnPool(open, work.threads).price({system, duals}).bound);
  offer_plan(work.record, read_plan(open, angles.formulated, lp.values()));
}

}  // namespace

void solve_as_one_lp(Work& work) {
  const std::vector<Members> groups = group_plants(work.problem, Alike::design_and_history);
  if (has_angle_form(work.problem)) {
    solve_in_angles(work, groups);
  } else if (const Relaxed relaxed = solve_whole_lp(work, groups);
             relaxed.outcome == Outcome::solved) {
    offer_plan(work.record, read_plan(work.problem, relaxed.formulated, relaxed.lp->values()));
  }
  work.record.settle();
}

void converge_proximally(Work& work, double tolerance, int most_rounds) {
  Record& record = work.record;
  ProximalMaster& master =
      work.proximal ? *work.proximal : work.proximal.emplace(work.problem, work.threads);
  if (master.converge({tolerance, most_rounds, record.stop_signal()}) == Convergence::cut_off)
    return record.prove_infeasible();
  record.prove(master.prove(record.stop_signal()));
}

void generate_columns(Work& work) {
  Record& record = work.record;
  Master& master = work.proximal
                       ? work.master.emplace(work.proximal->pool(), work.proximal->publish())
                       : work.master.emplace(work.problem, work.threads);
  Master::Goal goal{.relative_tolerance = std::max(1e-7, record.gap() / 30),
                    .loosens = true,
                    .most_rounds = work.route.most_master_rounds,
                    .stop = [&] { return record.over() || is_congested(work, master); },
                    .on_bound = [&](double bound) { record.prove(bound); }};
  Convergence hull = master.converge(goal);
  if (hull == Convergence::unfinished && is_congested(work, master)) {
    if (take_prices_from_whole_lp(work)) return;
    // If that LP has no solution, prices are the surest proof.
    goal.stop = record.stop_signal();
    hull = master.converge(goal);
  }
  if (hull == Convergence::cut_off) record.prove_infeasible();
  work.has_mix = hull == Convergence::reached;
  work.prices = master.prices();
}

}  // namespace ucsolve
