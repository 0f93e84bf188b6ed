// The bounds of relaxations, without a search.
#include <algorithm>
#include <stdexcept>

#include "case/tangents.hpp"
#include "case/validate.hpp"
#include "decomposition/master.hpp"
#include "engine/duality.hpp"
#include "model/cut_source.hpp"
#include "search/record.hpp"
#include "solve/two_stage.hpp"
#include "ucsolve/solve.hpp"

namespace ucsolve {
namespace {

std::optional<double> lp_bound(const Problem& problem, Formulation formulation, int threads) {
  const Recipe recipe = recipe_of(formulation);
  const auto build = [&] { return formulate(problem, recipe); };
  while (true) {
    if (problem.watchlist) solve_with_limits(build, {});
    Formulated formulated = build();
    const CutSource source(formulated, problem, recipe, Cutting::separation, threads);
    Relaxation relaxation = tighten(formulated.model, source.separator(), {});
    if (relaxation.outcome != Outcome::solved) {
      Lp second(formulated.model);
      second.without_presolve();
      const Outcome outcome = second.solve();
      if (outcome == Outcome::infeasible) return {};
      if (outcome == Outcome::unfinished)
        throw std::runtime_error("the engine could not solve the relaxation");
      relaxation = {outcome, dual_bound(formulated.model, second.row_duals()).value,
                    second.values()};
    }
    if (!refine(formulated, relaxation.values)) return relaxation.bound;
  }
}

std::optional<double> hull_bound(const Problem& problem, int threads) {
  Master master(problem, threads);
  const Convergence end = master.converge({.relative_tolerance = 1e-8, .most_rounds = 100'000});
  // Pricing that leaves a rule out may never find the columns that a hard reserve needs. Its bound
  // is true all the same.
  const bool is_exact = std::ranges::none_of(
      problem.plants, [](const Plant& plant) { return plant.design.reserve_uses_ramp_down; });
  if (end == Convergence::unfinished && is_exact)
    throw std::runtime_error("the master problem did not converge");
  return end == Convergence::cut_off ? std::nullopt : std::optional(master.bound());
}

}  // namespace

std::optional<double> relaxation_bound(const Case& input, Formulation formulation, int threads) {
  threads = thread_count(threads);
  validate(input);
  const Case linear = with_tangents(input);
  const Scale scale = scale_of(linear);
  Record record(linear, 0, scale);
  record.connect(threads);
  const std::optional<double> bound =
      !input.scenarios.empty() ? two_stage_bound(record, formulation, threads)
      : formulation == Formulation::automatic
          ? hull_bound(record.problem(), threads)
          : lp_bound(merge_interchangeable(record.problem()), formulation, threads);
  return bound ? std::optional(*bound / scale.money) : std::nullopt;
}

}  // namespace ucsolve
