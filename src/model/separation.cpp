#include "model/separation.hpp"

#include <map>
#include <numeric>

#include "model/ceilings.hpp"

namespace ucsolve {
namespace {

constexpr double violation_mw = 1e-4;

// The families overlap a great deal, so one cut for each period, direction and number of outputs
// gains as much in a round as all of them.
void find_paper_cuts(const Formulated& formulated, const Problem& problem, const Values& values,
                     int threads, std::vector<Constraint>& rows) {
  std::vector<cuts::UnitLimits> units;
  std::vector<cuts::Point> points;
  for (const GroupColumns& group : formulated.groups) {
    units.push_back(limits_of(design_of(problem, group.members)));
    points.push_back({values_of(group.supply.output, values), values_of(group.states.on, values)});
  }
  const std::vector<std::vector<cuts::Cut>> found =
      cuts::separate(units, points, violation_mw, threads);
  for (size_t g = 0; g < found.size(); ++g) {
    std::map<std::tuple<int, cuts::Direction, size_t>, const cuts::Cut*> deepest;
    for (const cuts::Cut& cut : found[g]) {
      const cuts::Cut*& best =
          deepest[{cut.member.period, cut.member.direction, cut.row.output.size()}];
      if (!best || cut.violation > best->violation) best = &cut;
    }
    for (const auto& [key, cut] : deepest)
      rows.push_back(constraint_of(cut->row, formulated.groups[g]));
  }
}

// Ramps over two periods or more; those over one are in the model from the start.
void find_long_ramps(const Problem& problem, const GroupColumns& group, const Values& values,
                     std::vector<Constraint>& rows) {
  const Design& design = design_of(problem, group.members);
  if (design.limits_vary) return;
  const Ceilings ceilings(design, group.states);
  const auto above_min = [&](const ExprSeries& series, int t) {
    return series[t] - design.min_mw * group.states.on[t];
  };
  const auto add_violated = [&](const Expr& change, const std::vector<Expr>& limits) {
    for (const Expr& limit : limits) {
      if (change.value(values) > limit.value(values) + violation_mw)
        rows.push_back(change <= limit);
    }
  };
  const Supply& supply = group.supply;
  for (int t = 0; t < problem.periods; ++t) {
    if (group.states.on[t].value(values) < 1e-9) continue;
    const Measure measure =
        problem.wants_reserve(design, t) ? Measure::output_and_reserve : Measure::output;
    for (int span = 2; span <= t && span * design.ramp_up < design.range(); ++span) {
      const Expr earlier = above_min(supply.output, t - span);
      add_violated(above_min(supply.available, t) - earlier, ceilings.of_rise(t, span, measure));
      if (measure == Measure::output) continue;
      add_violated(above_min(supply.output, t) - earlier,
                   ceilings.of_rise(t, span, Measure::output));
    }
    for (int span = 2; t + span < problem.periods && span * design.ramp_down < design.range();
         ++span) {
      add_violated(above_min(supply.output, t) - above_min(supply.output, t + span),
                   ceilings.of_fall(t, span, Measure::output));
    }
  }
}

}  // namespace

cuts::UnitLimits limits_of(const Design& design) {
  return {design.min_mw,        design.max_mw,         design.ramp_up, design.ramp_down,
          design.startup_limit, design.shutdown_limit, design.min_up};
}

Constraint constraint_of(const cuts::Row& row, const GroupColumns& group) {
  Expr excess;
  for (const cuts::Term& term : row.output)
    excess.add(term.coefficient, group.supply.output[term.period]);
  for (const cuts::Term& term : row.on) excess.add(-term.coefficient, group.states.on[term.period]);
  return excess <= 0;
}

std::vector<Constraint> violated_cuts(const Formulated& formulated, const Problem& problem,
                                      CutSet set, const Values& values, int threads) {
  std::vector<Constraint> rows;
  if (set == CutSet::paper_and_starts) {
    for (const GroupColumns& group : formulated.groups)
      find_long_ramps(problem, group, values, rows);
  }
  // The stronger forms imply most of the paper's rows, so they go first.
  if (set != CutSet::empty && rows.empty())
    find_paper_cuts(formulated, problem, values, threads, rows);
  return rows;
}

Relaxation tighten(Formulated& formulated, const Problem& problem, CutSet set, int threads,
                   const StopSignal& stop) {
  Model& model = formulated.model;
  const int first_cut = model.rows().size();
  Relaxation relaxation;
  Lp lp(model);
  while ((relaxation.outcome = lp.solve(stop)) == Outcome::solved) {
    relaxation.bound = lp.objective();
    const Values& values = relaxation.values = lp.values();
    std::vector<Constraint> cuts = violated_cuts(formulated, problem, set, values, threads);
    if (cuts.empty()) {
      model.drop_slack_rows(first_cut, values);
      break;
    }
    std::vector<int> rows(cuts.size());
    std::iota(rows.begin(), rows.end(), model.rows().size());
    for (Constraint& cut : cuts) model.add_as_row(std::move(cut));
    lp.add_rows(model, rows);
  }
  return relaxation;
}

}  // namespace ucsolve
