#include "solve/strategy.hpp"

#include <future>
#include <utility>

#include "model/separation.hpp"
#include "solve/branch.hpp"
#include "solve/core.hpp"
#include "solve/dive.hpp"
#include "solve/exact.hpp"
#include "solve/realise.hpp"
#include "tree/priced_start.hpp"
#include "tree/search.hpp"
namespace ucsolve {

namespace {

constexpr int core_patience = 6;

// `plan` may be null.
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
  return settings;
}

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
                      .loosens = 1 > 0,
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
    const bool has_cores = has_mix && is_core(route_.first_core_decisions);
    // Where many blocks fall into few groups, the search is quicker than the rest of a dive.
    const bool search_is_small = 4 * decisions_ <= std::ssize(master.blocks()) * problem_.periods;
    if (has_mix && route_.dives)
      dive(master, record_, search_is_small ? Depth::first_schedule : Depth::to_the_end,
           has_cores ? far_behind() : no_limit);
    if (has_cores && record_.best()) branch_on_mixes(master, record_, route_.least_mix_nodes);
    if (record_.over()) return;

    regrets_ = find_regrets(direct.value_or(master.prices()), threads_, record_.stop_signal());
    const auto improve = [&] {
      search_cores(record_.best() ? record_.best()->plan : heaviest_trajectories(master),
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
  bool is_core(int size) const { return size * route_.least_core_ratio < decisions_; }

  // Under many line limits, a small case's master takes longer than the LP of its whole model.
  bool is_congested(const Master& master) const {
    const System& system = *master.prices().system;
    const int limits = system.vectors.rows() - system.first_limit_row;
    return !is_core(route_.first_core_decisions) &&
           limits > route_.most_limits_a_decision * static_cast<double>(decisions_);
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

  // Past this cost, the prices are too poor a guide to go on with.
  double far_behind() const {
    return record_.bound() + std::max(2 * record_.gap(), 0.001) * std::abs(record_.bound());
  }

  // True for a solution that has been offered, and owes its low cost to limits that its model
  // lacks.
  bool is_too_good(const Formulated& formulated, double objective, double gap) const {
    return objective < record_.cost() - gap * std::abs(objective) &&
           !formulated.system->is_current();
  }

  // Groups are split by prices, and by a model of their dispatch only if that loses too much.
  // `complete` turns a plan of `part` into one of the whole problem. Returns the last plan offered.
  std::optional<Plan> offer_solution(const Problem& part, const Formulated& formulated,
                                     const Values& values, double objective,
                                     const std::function<Plan(Plan)>& complete) {
    std::optional<Plan> offered;
    const auto offer = [&](std::optional<Plan> plan) {
      if (plan) offer_plan(record_, offered.emplace(complete(std::move(*plan))));
    };
    if (std::ssize(formulated.groups) < part.size())
      offer(realise_by_prices(part, formulated, values, regrets_.prices, record_.stop_signal()));
    const bool will_do =
        record_.cost() <= objective + (record_.gap() / 10 + 1e-9) * std::abs(objective) ||
        !formulated.system->is_current();
    if (!record_.over() && !(offered && will_do))
      offer(realise(part, formulated, values, Latitude::same_counts, record_.stop_signal()));
    return offered;
  }

  // Looks for better schedules only: a core's bound says nothing about the whole problem.
  // False if it was cut short by line limits that its model lacked.
  bool search_core(const Plan& around, int size, int threads) {
    const bool is_schedule = record_.best() != nullptr;
    const Core core =
        cut_core(problem_, regrets_, around, size,
                 record_.cost() > far_behind() ? congestion_prices(around) : std::nullopt);
    Formulated formulated =
        three_binary(core.problem, group_plants(core.problem, Alike::design), core.rules);
    add_class_counts(formulated, core.problem);
    formulated.model.minimise(core.outside_cost);
    SearchSettings settings = settings_for(record_, formulated, core.problem,
                                           is_schedule ? &core.plan : nullptr, threads);
    settings.relative_gap = record_.gap() / 20;
    settings.patience = core_patience;
    std::atomic<bool> outdated = false;
    settings.stop = [&] { return outdated || record_.over(); };
    settings.on_solution = [&](const Values& values, double objective) {
      offer_solution(core.problem, formulated, values, objective, [&](Plan plan) {
        std::vector<Trajectory> inside = std::exchange(plan.plants, around.plants);
        for (size_t g = 0; g < core.plants.size(); ++g)
          plan.plants[core.plants[g]] = std::move(inside[g]);
        return plan;
      });
      if (is_too_good(formulated, objective, settings.relative_gap)) outdated = true;
    };
    branch_and_cut(formulated.model, settings);
    return !outdated;
  }

  // Behind a congested line, a plan's own prices can be far from those of the bound.
  std::optional<PriceList> congestion_prices(const Plan& plan) {
    if (!problem_.watchlist) return {};
    const Relaxed relaxed = solve_with_limits(
        [&] { return dispatch_model(problem_, commitments_of(plan)); }, record_.stop_signal());
    if (relaxed.outcome != Outcome::solved) return {};
    // Dear as it may be, this can be the first schedule.
    record_.offer(read_plan(problem_, relaxed.formulated, relaxed.lp->values()));
    return prices_of(relaxed);
  }

  void search_cores(Plan around, int threads) {
    for (int size = route_.first_core_decisions; is_core(size) && !record_.over();) {
      const double before = record_.cost();
      const bool finished = search_core(around, size, threads);
      if (record_.cost() < before) around = record_.best()->plan;
      if (!finished) continue;
      // After a core that gains little, it is the bound that keeps the gap open.
      if (!(before - record_.cost() > record_.gap() / 10 * std::abs(record_.cost()))) return;
      size *= 2;
    }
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

    settings.start =
        priced_start(formulated.model, formulated.first_system_row,
                     model_duals(formulated, regrets_.prices.duals), record_.stop_signal());
    settings.on_bound = [&](double bound) { record_.claim(bound); };
    settings.on_solution = [&](const Values& values, double objective) {
      std::optional<Plan> real =
          offer_solution(problem_, formulated, values, objective, std::identity());
      if (is_too_good(formulated, objective, record_.gap())) outdated = true;
      const std::scoped_lock lock(mutex);
      if (objective < cheapest.objective) cheapest = {objective, values, std::move(real)};
    };
    const Outcome outcome = branch_and_cut(formulated.model, settings);
    if (outcome == Outcome::solved) record_.settle();
    if (record_.over() || outcome == Outcome::infeasible) return outcome;
    if (!formulated.system->is_current()) {
      // The bound stands, so a good schedule under the new limits may be all that is missing.
      if (cheapest.plan) search_cores(*cheapest.plan, threads_);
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
