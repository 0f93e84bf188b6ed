#include "solve/stages.hpp"

#include <future>
#include <utility>

#include "solve/branch.hpp"
#include "heuristics/core_search.hpp"
#include "heuristics/dive.hpp"
#include "solve/exact.hpp"
#include "search/model_search.hpp"
#include "search/realise.hpp"
#include "tree/priced_start.hpp"

namespace ucsolve {

namespace {

class Strategy {
 public:
  Strategy(Record& record, int threads, const Route& route)
      : record_(record),
        route_(route),
        problem_(record.problem()),
        threads_(threads),
        decisions_(std::ssize(group_plants(problem_, Alike::design)) * problem_.periods) {}

  void run() {
    Master master(problem_, threads_);
    Master::Goal goal{.relative_tolerance = std::max(1e-7, record_.gap() / 30),
                      .loosens = true,
                      .most_rounds = route_.most_master_rounds,
                      .stop = [&] { return record_.over() || is_congested(master); },
                      .on_bound = [&](double bound) { record_.prove(bound); }};
    Convergence hull = master.converge(goal);
    std::optional<PriceList> direct;
    if (hull == Convergence::unfinished && is_congested(master)) {
      direct = prices_of_whole_lp();
      // If that LP has no solution, prices are the surest proof.
      goal.stop = record_.stop_signal();
      if (!direct) hull = master.converge(goal);
    }
    if (hull == Convergence::cut_off) return record_.prove_infeasible();
    const bool has_mix = hull == Convergence::reached;
    const bool has_cores = has_mix && is_large();
    // Where many blocks fall into few groups, the search is quicker than the rest of a dive.
    const bool search_is_small = 4 * decisions_ <= std::ssize(master.blocks()) * problem_.periods;
    if (has_mix && route_.dives)
      dive(master, record_, search_is_small ? Depth::first_schedule : Depth::to_the_end,
           has_cores ? far_behind(record_) : no_limit);
    if (has_cores && record_.best()) branch_on_mixes(master, record_, route_.least_mix_nodes);
    if (record_.over()) return;

    regrets_ = find_regrets(direct.value_or(master.prices()), threads_, record_.stop_signal());
    const auto improve = [&] {
      improve_by_cores(record_.best() ? record_.best()->plan : heaviest_trajectories(master),
                       std::max(1, threads_ - 1));
      if (!record_.best() && route_.dives) dive(master, record_, Depth::to_the_end);
    };
    // The root of the whole model is serial, so the cores are searched beside it.
    std::future<void> beside;
    if (has_cores && threads_ > 1)
      beside = std::async(std::launch::async, [&] { record_.guard(improve); });
    if (has_cores && threads_ == 1) improve();
    record_.guard([&] { search_by_groups(); });
    if (beside.valid()) beside.get();
    // Only "infeasible", which needs a second opinion, and numerical trouble come this far.
    if (!record_.over()) solve_exactly(record_, {Formulation::tight, threads_});
  }

 private:
  bool is_large() const {
    return route_.first_core_decisions * route_.least_core_ratio < decisions_;
  }

  void improve_by_cores(const Plan& around, int threads) {
    search_cores(record_, regrets_, around, route_.first_core_decisions,
                 static_cast<int>((decisions_ - 1) / std::max(1, route_.least_core_ratio)),
                 threads);
  }

  // Under many line limits, a small case's master takes longer than the LP of its whole model.
  bool is_congested(const Master& master) const {
    const System& system = *master.prices().system;
    const int limits = system.vectors.rows() - system.first_limit_row;
    return !is_large() && limits > route_.most_limits_a_decision * static_cast<double>(decisions_);
  }

  // It also offers a first schedule, and puts the limits that the search will need on the
  // watchlist.
  std::optional<PriceList> prices_of_whole_lp() {
    const std::vector<Members> groups = group_plants(problem_, Alike::design);
    const Relaxed relaxed = solve_with_limits(
        [&] { return three_binary(problem_, groups, {}, Strength::plain); }, record_.stop_signal());
    if (relaxed.outcome != Outcome::solved) return {};
    record_.claim(relaxed.lp->objective());
    const PriceList prices = prices_of(relaxed);
    if (const std::optional<Plan> plan =
            dispatch(problem_, rounded_up(relaxed, prices), record_.stop_signal()))
      record_.offer(*plan);
    return prices;
  }

  // The regrets fix only choices that would cost more than the search must rule out, so the bound
  // holds for the whole problem. Returns nothing if line limits that the model lacks have kept the
  // gap open.
  std::optional<Outcome> search_all(const std::vector<Members>& groups) {
    const std::shared_ptr<const Incumbent> best = record_.best();
    const Plan* plan = best ? &best->plan : nullptr;
    const double to_beat = best ? cutoff_below(best->verdict.cost, record_.gap()) : no_limit;
    Formulated formulated =
        three_binary(problem_, groups, fix_by_regret(regrets_, to_beat - regrets_.bound, plan));
    add_class_counts(formulated, problem_);
    std::mutex mutex;
    struct {
      double objective = no_limit;
      Values values;
      std::optional<Plan> plan;
    } cheapest;
    std::atomic<bool> outdated = false;
    SearchSettings settings = settings_for(record_, formulated, problem_, plan, threads_);
    settings.stop = [&] { return outdated || record_.over(); };
    settings.helps_root = !is_large();
    settings.start =
        priced_start(formulated.model, formulated.first_system_row,
                     model_duals(formulated, regrets_.prices.duals), record_.stop_signal());
    settings.on_bound = [&](double bound) { record_.claim(bound); };
    settings.on_solution = [&](const Values& values, double objective) {
      std::optional<Plan> real = offer_solution(record_, regrets_.prices, problem_, formulated,
                                                values, objective, std::identity());
      if (is_too_good(record_, formulated, objective, record_.gap())) outdated = true;
      const std::scoped_lock lock(mutex);
      if (objective < cheapest.objective) cheapest = {objective, values, std::move(real)};
    };
    const Outcome outcome = branch_and_cut(formulated.model, settings);
    if (outcome == Outcome::solved) record_.settle();
    if (record_.over() || outcome == Outcome::infeasible) return outcome;
    if (!formulated.system->is_current()) {
      // The bound stands, so a good schedule under the new limits may be all that is missing.
      if (cheapest.plan) improve_by_cores(*cheapest.plan, threads_);
      return {};
    }
    // The best grouped solution lost more than the gap in its split. Other counts may split better.
    if (cheapest.objective == no_limit) return outcome;
    if (const std::optional<Plan> real = realise(problem_, formulated, cheapest.values,
                                                 Latitude::same_periods, record_.stop_signal()))
      offer_plan(record_, *real);
    return outcome;
  }

  // Each finer grouping is a tighter relaxation, and the last is exact.
  void search_by_groups() {
    size_t searched = 0;
    for (const Alike alike : route_.groupings) {
      const std::vector<Members> groups = group_plants(problem_, alike);
      if (groups.size() == std::exchange(searched, groups.size())) continue;
      std::optional<Outcome> outcome;
      while (!outcome && !record_.over()) outcome = search_all(groups);
      if (outcome == Outcome::infeasible) return;
    }
  }

  Record& record_;
  const Route& route_;
  const Problem& problem_;
  int threads_;
  std::ptrdiff_t decisions_;
  Regrets regrets_;
};

}  // namespace

void solve_automatically(Record& record, int threads, const Route& route) {
  Strategy(record, threads, route).run();
}

}  // namespace ucsolve
