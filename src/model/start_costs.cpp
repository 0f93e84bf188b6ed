#include "model/start_costs.hpp"

#include <algorithm>

namespace ucsolve {
namespace {

bool never_cheaper_later(const Design& design, int periods_off, int t) {
  const double cost = design.start_cost(periods_off, t);
  return std::none_of(design.start_tiers.begin(), design.start_tiers.end(),
                      [&](const StartTier& tier) {
                        return tier.periods_off > periods_off && tier.cost_at(t) < cost;
                      });
}

}  // namespace

void add_start_cost_steps(Model& model, const Plant& plant, const ExprSeries& on) {
  const Design& design = plant.design;
  const InitialState state = plant.history.state;
  for (int t = state == InitialState::off ? 0 : 1; t < std::ssize(on); ++t) {
    const Expr paid = model.named("startup_cost", t).continuous(0, design.dearest_start(t));
    model.minimise(paid);
    double charged = 0;    // What the rows so far charge for any longer time off.
    Expr started = on[t];  // 1 if it starts in t after at least `off` periods off, else at most 0.
    for (int off = 1; off <= t; ++off) {
      started -= on[t - off];
      const double cost = design.start_cost(off, t);
      if (cost <= charged) continue;
      if (never_cheaper_later(design, off, t)) {
        model.add(paid >= cost * started);
        charged = cost;
      } else if (off < t) {
        model.add(paid >= cost * (started + on[t - off - 1] - 1));
      } else if (state == InitialState::on) {
        model.add(paid >= cost * started);
      }
    }
    const double first_cost = design.start_cost(plant.history.periods_off + t, t);
    if (state != InitialState::on && first_cost > charged) model.add(paid >= first_cost * started);
  }
}

void add_start_cost_matching(Model& model, const Design& design, const States& states,
                             const std::vector<Cohort>& cohorts) {
  const int periods = states.periods();
  double longest_off = 0;  // At period 0.
  for (const Cohort& cohort : cohorts) {
    if (cohort.history.state != InitialState::on)
      longest_off = std::max(longest_off, cohort.history.periods_off);
  }
  const auto cold = [&](int t) { return design.start_cost(longest_off + t, t); };
  const size_t coldest = design.tier_after(longest_off + periods);
  ExprSeries matched_starts(periods);
  // `stopped` units may start from period `earliest` on, and were off `periods_off` at period 0.
  const auto match = [&](const Expr& stopped, int earliest, double periods_off) {
    if (stopped.is_zero()) return;
    Expr matched;
    for (int t = earliest; t < periods && design.tier_after(periods_off + t) < coldest; ++t) {
      const double discount = cold(t) - design.start_cost(periods_off + t, t);
      if (discount == 0 || states.start[t].is_zero()) continue;
      const Expr pair =
          model.named("warm_start", t)
              .continuous(0, std::min(model.most(stopped), model.most(states.start[t])));
      model.minimise(-discount * pair);
      matched += pair;
      matched_starts[t] += pair;
    }
    if (!matched.is_zero()) model.named("stop_matched").add(matched <= stopped);
  };
  for (const Cohort& cohort : cohorts) {
    const History& history = cohort.history;
    if (history.state == InitialState::off) match(cohort.count, history.hold, history.periods_off);
  }
  for (int t = 0; t < periods; ++t) match(states.stop[t], t + design.min_down, -t);
  for (int t = 0; t < periods; ++t) {
    model.minimise(cold(t) * states.start[t]);
    if (!matched_starts[t].is_zero())
      model.named("start_matched", t).add(matched_starts[t] <= states.start[t]);
  }
}

}  // namespace ucsolve
