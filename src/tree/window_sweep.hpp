// Fix and optimise in time: a solution is improved in one window after another.
#pragma once

#include "tree/windowed_solution.hpp"

namespace ucsolve {

/// Reports the solution once, at the end, if it beats the best cost.
void sweep_windows(const Model& model, const WindowSettings& settings, Values values);

}  // namespace ucsolve
