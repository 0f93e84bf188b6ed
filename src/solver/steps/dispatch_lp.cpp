// A case with nothing left to commit is one LP.
#include "data/case/size.hpp"
#include "solver/engine/duality.hpp"
#include "solver/model/angle_rows.hpp"
#include "solver/record/realise.hpp"
#include "solver/search/period_start.hpp"
#include "solver/steps/steps.hpp"

namespace ucsolve::steps {
namespace {

bool has_nothing_to_commit(const Problem& problem) {
  Commitment forced(problem.periods);
  return std::ranges::none_of(problem.stores, has_least_rate, &Store::data) &&
         std::ranges::all_of(problem.plants, [&](const Plant& plant) {
           find_forced_states(plant, {}, forced);
           return plant.bands.empty() && std::ranges::count(forced, undecided) == 0;
         });
}

Formulated linear_model(const Problem& problem) {
  Model labelled;
  labelled.keep_labels();
  return three_binary(problem, group_plants(problem, Alike::design_and_history), {},
                      Strength::plain, Regimes::relaxed, std::move(labelled));
}

void solve_with_ptdfs(State& state) {
  const Relaxed lp = solve_with_limits([&] { return linear_model(state.problem); }, state.stop,
                                       &state.record.dispatch_basis());
  if (lp.outcome != Outcome::solved) return;
  state.record.claim(dual_bound(lp.formulated.model, lp.lp->row_duals()).value);
  offer_plan(state.record, read_plan(state.problem, lp.formulated, lp.lp->values()));
}

// Angles have no bounds, so the bound is the Lagrangian at the LP's prices.
void solve_in_angles(State& state) {
  Problem open = state.problem;
  open.watchlist =
      std::make_shared<Watchlist>(*open.watchlist, [](const LimitKey&) { return false; });
  for (int source = 0; source < std::ssize(open.sources); ++source) {
    if (open.sources[source].is_penalty()) open.watchlist->watch_shortage(source);
  }
  const AngleModel angles = with_angles(linear_model(open));
  const Model& model = angles.formulated.model;
  WorkingLp lp(model, period_start(model, open.periods, state.threads, state.stop), state.stop);
  if (lp.solve_exactly() != Outcome::solved) return;
  state.record.dispatch_basis().keep(model, lp.warm_start());
  const auto [system, duals] = system_duals(angles, lp.row_duals());
  state.record.prove(ColumnPool(open, state.threads).price({system, duals}).bound);
  offer_plan(state.record, read_plan(open, angles.formulated, lp.values()));
}

}  // namespace

Step dispatch_lp(State& state) {
  return {.name = "dispatch-lp",
          .ready = [is_lp = has_nothing_to_commit(state.problem)] { return is_lp; },
          .run =
              [&state] {
                has_angle_form(state.problem) ? solve_in_angles(state) : solve_with_ptdfs(state);
                state.record.settle();
              },
          .finds_schedules = true,
          .patience = no_limit};
}

}  // namespace ucsolve::steps
