// A scenario's own integers under a shared commitment: fast-start units, and the regimes of stores.
#pragma once

#include "solver/model/formulation.hpp"

namespace ucsolve {

/// A plan from a solution of a scenario's linear relaxation, in which the shared units are whole.
/// If the rest is not, it is the best that a short search nearby finds, which ends early within the
/// gap.
std::optional<Plan> with_whole_integers(const Formulated& relaxed, const Values& values, double gap,
                                        const StopSignal& stop);

}  // namespace ucsolve
