// Branch and cut on all that reduced costs leave open, with identical units grouped.
#include "solver/model/separation.hpp"
#include "solver/record/model_search.hpp"
#include "solver/steps/steps.hpp"

namespace ucsolve::steps {
namespace {

using namespace tuning::search;

double count_open(const ReducedCosts& reduced_costs, double room) {
  std::ptrdiff_t open = 0;
  for (const Series& plant : reduced_costs.of_flip)
    open += std::ranges::count_if(plant, [&](double cost) { return cost <= room; });
  return static_cast<double>(open);
}

// The cost up to which a model must hold every schedule. Below the cutoff, it is a guess at where
// the cutoff will end, which gives a far smaller model than an early schedule does. Each time that
// the bound reaches the guess, the next one leaves more room.
double model_ceiling(const State& state, const ReducedCosts& reduced_costs, double cutoff) {
  if (!state.is_large() || cutoff == no_limit) return cutoff;
  const double room = std::max(std::max(state.record.gap(), 1e-4) * std::abs(cutoff),
                               ceiling_growth * (state.record.bound() - reduced_costs.bound));
  const bool is_smaller = count_open(reduced_costs, room) <
                          ceiling_share * count_open(reduced_costs, cutoff - reduced_costs.bound);
  return is_smaller ? reduced_costs.bound + room : cutoff;
}

// Reduced-cost fixing takes only choices that would cost more than the ceiling, so a bound up to
// that holds for the whole problem. Returns nothing if a new model is needed: for the ceiling, for
// line limits, or because a good first schedule allows a far smaller one.
std::optional<Outcome> search_groups(State& state, const std::vector<Members>& groups,
                                     Regimes regimes) {
  Record& record = state.record;
  const Problem& problem = state.problem;
  const std::shared_ptr<const ReducedCosts> costs = state.reduced_costs.get();
  const std::shared_ptr<const Incumbent> best = record.best();
  const Plan* plan = best ? &best->plan : nullptr;
  const double to_beat = cutoff_below(best ? best->verdict.cost : no_limit, record.gap());
  const double ceiling = model_ceiling(state, *costs, to_beat);
  const auto formulated = std::make_shared<Formulated>(
      three_binary(problem, groups,
                   fix_by_reduced_cost(costs->preferred, costs->of_flip, ceiling - costs->bound,
                                       plan, costs->of_move),
                   Strength::for_search, regimes));
  add_class_counts(*formulated, problem);

  std::atomic<bool> has_root = false;
  const auto is_superseded = [&] {
    return !best && !has_root && record.best() && !state.is_far_from_closed();
  };
  SearchSettings settings = settings_for(record, *formulated, problem, plan, state.threads);
  guide_by_prices(settings, record, *formulated, *costs);
  settings.separate = [&](const Values& values) {
    return violated_cuts(*formulated, problem, values, state.threads, state.method.skip);
  };
  settings.stop = [&] { return record.over() || is_superseded(); };
  if (state.is_large() && best) {
    settings.failures_before_proof = 0;
    settings.neighbourhood_share = large_neighbourhood_share;
  }
  settings.ceiling = ceiling;
  settings.start = start_at_prices(*formulated, costs->prices, state.threads, settings.stop);
  settings.on_bound = [&](double bound) {
    has_root = true;
    record.claim(bound);
  };
  settings.run_neighbourhood = [&](std::string_view name, const std::function<void()>& search) {
    if (!state.method.skips(name)) record.run_as(name, search);
  };
  Published<Values> latest;
  CaseModel model = case_model(record, formulated);
  model.offer = [&](const Values& values, double objective) {
    latest.set(values);
    offer_solution(record, costs->prices, problem, *formulated, values, objective, std::identity());
  };
  const Outcome outcome = search_model(record, model, std::move(settings));
  if (outcome == Outcome::solved) record.settle();
  if (record.over() || outcome == Outcome::infeasible) return outcome;
  if ((ceiling < to_beat && record.bound() >= ceiling) || !model.is_current() || is_superseded())
    return {};
  // The best grouped solution lost more than the gap in its split. Other counts may split better.
  if (outcome != Outcome::solved || !latest || std::ssize(groups) == problem.size()) return outcome;
  if (const auto real =
          realise(problem, *formulated, *latest.get(), Latitude::same_periods, state.stop))
    offer_plan(record, *real);
  return outcome;
}

// Each model is a tighter relaxation than the one before, and the last is exact.
void search_by_groups(State& state) {
  std::vector<std::pair<std::vector<Members>, Regimes>> models;
  for (const Alike alike : {Alike::design, Alike::design_and_history, Alike::never}) {
    if (alike != Alike::never && !state.tuning.groups_units) continue;
    std::vector<Members> groups = group_plants(state.problem, alike);
    if (models.empty() && !state.problem.stores.empty())
      models.emplace_back(groups, Regimes::relaxed);
    if (models.empty() || models.back().second == Regimes::relaxed ||
        models.back().first.size() != groups.size())
      models.emplace_back(std::move(groups), Regimes::exact);
  }
  for (const auto& [groups, regimes] : models) {
    std::optional<Outcome> outcome;
    while (!outcome && !state.record.over()) outcome = search_groups(state, groups, regimes);
    state.tree_found_none = outcome == Outcome::infeasible;
    if (state.tree_found_none) return;
  }
}

}  // namespace

Step branch_and_cut(State& state) {
  return {.name = "branch-and-cut",
          .ready = [&state] { return bool(state.reduced_costs); },
          .run = [&state] { search_by_groups(state); },
          .finds_schedules = true,
          .patience = state.is_tiny() ? state.tuning.tiny_patience : 1,
          .share = state.is_large() ? 1 : small_model_share};
}

}  // namespace ucsolve::steps
