#pragma once

#include <filesystem>

#include "ucsolve/solve.hpp"

namespace ucsolve {

struct ModelSize {
  int columns = 0;
  int integer_columns = 0;
  int rows = 0;  ///< Without the user cuts.
  int user_cuts = 0;
};

/// Writes a formulation as a .mps or a .lp file, whole or not at all; `automatic` gives `tight`.
/// With `user_cuts`, its fixed pool goes into the section that CPLEX and Gurobi keep for one.
/// Throws InputError.
ModelSize export_model(const std::filesystem::path& file, const Case& input,
                       Formulation formulation = Formulation::tight, bool user_cuts = false);

}  // namespace ucsolve
