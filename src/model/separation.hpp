// Finding violated inequalities for a model's groups, and the LP loop that adds them.
#pragma once

#include "engine/engine.hpp"
#include "model/formulation.hpp"
#include "ucsolve/cuts.hpp"

namespace ucsolve {

cuts::UnitLimits limits_of(const Design& design);

/// One of the paper's rows, on a group's sums.
Constraint constraint_of(const cuts::Row& row, const GroupColumns& group);

enum class CutSet {
  empty,
  paper,             ///< Propositions 1 to 6, 9 and 11.
  paper_and_starts,  ///< Also their stronger forms in starts and stops, for a three-binary model.
};

std::vector<Constraint> violated_cuts(const Formulated& formulated, const Problem& problem,
                                      CutSet set, const Values& values, int threads);

struct Relaxation {
  Outcome outcome = Outcome::unfinished;
  double bound = -HUGE_VAL;
  Values values;
};

/// Solves the linear relaxation and adds cuts until none is violated. The cuts that bind at the end
/// stay in the model.
Relaxation tighten(Formulated& formulated, const Problem& problem, CutSet set, int threads,
                   const StopSignal& stop);

}  // namespace ucsolve
