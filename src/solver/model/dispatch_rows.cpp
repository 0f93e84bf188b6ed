#include "solver/model/dispatch_rows.hpp"

#include "solver/model/ceilings.hpp"

namespace ucsolve {
namespace {

std::vector<Expr> tranche_ceilings(const Ceilings& ceilings, int t, Tranche tranche,
                                   Measure measure, const std::vector<Cohort>& cohorts) {
  std::vector<Expr> rows = ceilings.of_tranche(t, tranche, measure);
  if (std::optional<Expr> row = ceilings.from_history(t, tranche, measure, cohorts))
    rows.push_back(std::move(*row));
  return rows;
}

void bound_use(Model& model, const Ceilings& ceilings, int t, Tranche tranche, const Expr& used,
               const std::vector<Cohort>& cohorts) {
  for (const Expr& ceiling : tranche_ceilings(ceilings, t, tranche, Measure::output, cohorts))
    model.add(used <= ceiling);
  const Expr floor = ceilings.floor_from_history(t, tranche, cohorts);
  if (!floor.is_zero()) model.add(used >= floor);
}

// One column for each segment of the cost curve. Returns their sum, the output above the minimum.
Expr add_segments(Model& model, const Bid& bid, const Ceilings& ceilings, int t, const Expr& on,
                  const std::vector<Cohort>& cohorts) {
  model.minimise(bid.corner_cost.front() * on);
  Expr above_min;
  for (int k = 0; k < bid.segments(); ++k) {
    const Tranche tranche{bid.corner_mw[k] - bid.min_mw, bid.corner_mw[k + 1] - bid.corner_mw[k]};
    const Expr used = model.named("segment", t).continuous(0, tranche.width * model.most(on));
    model.minimise(bid.segment_slope(k) * used);
    bound_use(model, ceilings, t, tranche, used, cohorts);
    above_min += used;
  }
  return above_min;
}

}  // namespace

Supply add_dispatch(Model& model, const Problem& problem, const Design& design,
                    const States& states, const std::vector<Cohort>& cohorts,
                    const BandColumns& bands) {
  const Ceilings ceilings(design, states);
  Supply supply(problem.periods);
  ExprSeries above_min(problem.periods);
  for (int t = 0; t < problem.periods; ++t) {
    const Expr& on = states.on[t];
    if (on.is_zero()) continue;
    const Bid& bid = design.at(t);
    if (bands.on.empty()) {
      above_min[t] = add_segments(model, bid, ceilings, t, on, cohorts);
    } else {
      for (const ExprSeries& output : bands.output) above_min[t] += output[t];
      above_min[t].add(-bid.min_mw, on);
      bound_use(model.named("max_output", t), ceilings, t, {0, bid.range()}, above_min[t], cohorts);
    }
    if (bid.startup_min > bid.min_mw)
      model.named("startup_min", t)
          .add(above_min[t] >= (bid.startup_min - bid.min_mw) * states.start[t]);
    if (bid.shutdown_min > bid.min_mw && t + 1 < problem.periods)
      model.named("shutdown_min", t)
          .add(above_min[t] >= (bid.shutdown_min - bid.min_mw) * states.stop[t + 1]);

    const Measure measure =
        problem.wants_reserve(design, t) ? Measure::output_and_reserve : Measure::output;
    const std::vector<Expr> tops =
        tranche_ceilings(ceilings, t, {0, bid.range()}, measure, cohorts);
    const bool ramps_up = t > 0 && design.ramp_up_at(t) < design.range();
    Expr with_reserve = above_min[t];
    if (measure == Measure::output_and_reserve && tops.size() == 1 && !ramps_up &&
        !design.reserve_uses_ramp_down && bands.on.empty()) {
      // Reserve costs nothing, so under a single ceiling it fills all the room and needs no column.
      with_reserve = tops.front();
    } else if (measure == Measure::output_and_reserve) {
      with_reserve += model.named("reserve", t).continuous(0, bid.range() * model.most(on));
      for (const Expr& top : tops) model.named("max_output", t).add(with_reserve <= top);
    }
    if (ramps_up) {
      for (const Expr& rise : ceilings.of_rise(t, 1, measure))
        model.named("ramp_up", t).add(with_reserve - above_min[t - 1] <= rise);
    }
    supply.output[t] = bid.min_mw * on + above_min[t];
    supply.available[t] = bid.min_mw * on + with_reserve;
    supply.firm[t] = bid.min_mw * on + tops.back();
  }
  for (int t = 0; t + 1 < problem.periods; ++t) {
    if (states.on[t].is_zero() || design.ramp_down_at(t + 1) >= design.range()) continue;
    const bool with_reserve = design.reserve_uses_ramp_down && problem.wants_reserve(design, t);
    const Expr from =
        with_reserve ? supply.available[t] - design.at(t).min_mw * states.on[t] : above_min[t];
    for (const Expr& fall :
         ceilings.of_fall(t, 1, with_reserve ? Measure::output_and_reserve : Measure::output)) {
      model.named("ramp_down", t + 1).add(from - above_min[t + 1] <= fall);
    }
  }
  return supply;
}

}  // namespace ucsolve
