// Mixed-integer rounding cuts (Marchand and Wolsey's complemented form).
//
// The gap that single-unit rows cannot close comes from meeting a period's load, reserve or margin
// with whole units. So the cuts are rounded from the model's knapsack rows, and from the rows of
// the tableau, which join periods.
#pragma once

#include "solver/simplex/working_lp.hpp"

namespace ucsolve {

class RoundingCuts {
 public:
  /// The cuts hold for every integer solution within the model's own bounds. Rows that the model
  /// gains later may be used through the tableau.
  explicit RoundingCuts(const Model& model);

  /// Cuts that the LP's latest solution violates, deepest first and none nearly parallel to
  /// another.
  std::vector<Constraint> separate(WorkingLp& lp) const;

  /// For each continuous column, the rows in which all the other columns are integer.
  using VariableBounds = std::vector<std::vector<int>>;

 private:
  VariableBounds variable_bounds_;
  size_t most_terms_;  // Of a cut from the tableau.
};

}  // namespace ucsolve
