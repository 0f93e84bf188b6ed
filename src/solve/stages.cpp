// The stages of `auto`, in order, with the condition and the budget of each. The run ends in
// whichever stage closes the gap.
#include "solve/stages.hpp"

#include <algorithm>

#include "heuristics/core_search.hpp"
#include "heuristics/dive.hpp"
#include "heuristics/proximal_dive.hpp"
#include "heuristics/time_windows.hpp"
#include "solve/engine_milp.hpp"
#include "solve/shape.hpp"
#include "solve/work.hpp"

namespace ucsolve {
namespace {

// Prices without an LP. Schedules come from copies of the mix, and do not hold up the bound.
void proximal_stages(Work& work, bool dives) {
  Record& record = work.record;
  const auto from_mix = [&](auto heuristic) -> Work::Step {
    if (record.over()) return {};
    return
        [&record, heuristic, mix = std::make_shared<ProximalMaster>(work.proximal.value().fork())] {
          heuristic(*mix, record, record.stop_signal());
        };
  };
  const int window = work.route.window_periods.value_or(window_periods(work.problem));

  work.stage("rough prices", true,
             [&] { converge_proximally(work, window > 0 ? 5e-3 : 1e-3, 60); });
  work.beside("round and repair", true, from_mix(round_and_repair));
  work.stage("proximal bundle", window == 0,
             [&] { converge_proximally(work, 0.4 * record.gap(), 100); });
  dives = dives && window == 0 && work.route.dives;
  // Over many periods, a sweep of windows mends a fair schedule sooner than a dive finds a better.
  if (dives && work.is_large() && sweep_beats_dive(work.problem)) {
    work.join();
    dives = record.cost() > record.bound() + 0.03 * std::abs(record.bound());
  }
  work.beside("proximal dive", dives, from_mix(dive_proximally));
  work.stage("proximal bundle", window == 0,
             [&] { converge_proximally(work, 0.1 * record.gap(), 20); });
  if (!record.over()) work.prices = work.proximal.value().publish();
  work.stage("time windows", window > 0, [&] {
    search_time_windows(record, work.proximal.value().pool(), work.prices, window, work.threads);
  });
  work.join();
}

// Exact prices, and what the master LP's vertices are good for.
void master_lp_stages(Work& work) {
  Record& record = work.record;
  work.stage("column generation", true, [&] { generate_columns(work); });
  work.stage("dive", work.has_mix && work.route.dives, [&] {
    // Where many blocks fall into few groups, the search is quicker than the rest of a dive.
    const bool search_is_small =
        4 * work.decisions <= std::ssize(work.master.value().blocks()) * work.problem.periods;
    const Depth depth = search_is_small ? Depth::first_schedule : Depth::to_the_end;
    if (!work.is_large()) {
      dive(work.master.value(), record, depth);
      return;
    }
    // Once it is plain that the dive cannot close the gap, the search does not wait for it.
    const double pause = record.bound() + record.gap() * std::abs(record.bound());
    work.paused_dive = dive(work.master.value(), record, depth, far_behind(record), pause);
  });
}

void search_stages(Work& work) {
  Record& record = work.record;
  work.stage("reduced-cost fixing", true, [&] {
    work.reduced_costs = find_reduced_costs(work.prices, work.threads, record.stop_signal());
  });
  // The root of the whole model is serial, so the cores are searched beside it. Once it is solved,
  // its own neighbourhoods are the better guided.
  work.beside("core search", work.is_large() && (work.has_mix || record.best()), [&] {
    work.stage("dive", work.paused_dive.has_value(), [&] {
      dive(std::move(work.paused_dive).value(), record, Depth::to_the_end, far_behind(record));
    });
    const StopSignal is_superseded = [&] {
      return record.over() || (work.has_root && record.best());
    };
    work.stage("window sweep", record.best() && suits_sweep(work.problem) && !is_superseded(),
               [&] { sweep_time_windows(record, work.reduced_costs.value()); });
    improve_by_cores(
        work, record.best() ? record.best()->plan : heaviest_trajectories(work.master.value()),
        std::max(1, work.threads - 1), is_superseded);
    if (!record.best() && work.route.dives) dive(work.master.value(), record, Depth::to_the_end);
  });

  // The engine's own MILP solver has a presolve and cuts that settle some small cases at once, and
  // that find a first schedule where ours do not. So there it gets an early turn, and the first if
  // a store's least rates may be what leaves no schedule.
  const bool tiny = is_tiny(work.problem);
  const auto takes_turns = [&] {
    return work.route.engine_takes_turns && (tiny || !record.best());
  };
  const auto engine = [&](std::optional<int> most_nodes) {
    solve_on_engine(record, {Formulation::tight, tiny ? 1 : work.threads},
                    {work.tree_found_none, most_nodes});
  };
  work.stage("engine's MILP",
             takes_turns() && tiny && !record.best() && has_least_rates(work.problem),
             [&] { engine(100); });
  work.stage("branch and cut", takes_turns(), [&] { search_by_groups(work, tiny ? 5e6 : 4e8); });
  work.stage("engine's MILP", takes_turns(), [&] { engine(5'000); });
  work.stage("branch and cut", !work.tree_found_none, [&] { search_by_groups(work, no_limit); });
  work.join();
  // Only "infeasible", which needs a second opinion, and numerical trouble come this far.
  work.stage("engine's MILP", true, [&] { engine({}); });
}

}  // namespace

void solve_automatically(Record& record, int threads, const Route& route) {
  Work work(record, threads, route);
  work.stage("dispatch LP", has_nothing_to_commit(work.problem), [&] { solve_as_one_lp(work); });
  const bool lp_is_slow = has_large_master(work.problem);
  // In a large fleet, rough prices and one rounding are mostly enough for a loose gap. If they are
  // not, the master LP's dive is the quicker.
  const bool is_loose = work.is_large() && record.gap() >= 5e-4;
  if (route.proximal.value_or(lp_is_slow || is_loose))
    proximal_stages(work, lp_is_slow || !is_loose);
  if (!work.proximal || !lp_is_slow || !record.best()) master_lp_stages(work);
  search_stages(work);
}

}  // namespace ucsolve
