#include "tree/priced_start.hpp"

#include <numeric>

namespace ucsolve {

WarmStart priced_start(const Model& model, int first_tying_row, const std::vector<double>& duals,
                       const StopSignal& stop) {
  const Vectors& vectors = model.vectors();
  const SparseLines& rows = model.rows();
  Model priced;
  for (int column = 0; column < vectors.columns(); ++column)
    priced.minimise(vectors.cost[column] * priced.column(vectors.column_lower[column],
                                                         vectors.column_upper[column], false));
  // The objective stays the same wherever the rows hold, if an inequality's surplus is paid for.
  std::vector<int> surplus_rows;
  for (int row = 0; row < rows.size(); ++row) {
    Constraint constraint{{}, vectors.row_lower[row], vectors.row_upper[row]};
    for (int k = rows.start[row]; k < rows.start[row + 1]; ++k)
      constraint.body.terms.push_back({rows.index[k], rows.value[k]});
    const int tying = row - first_tying_row;
    const double dual = tying >= 0 && tying < std::ssize(duals) && std::isfinite(constraint.lower)
                            ? duals[tying]
                            : 0;
    if (dual > 0 && constraint.upper > constraint.lower) {
      constraint.body -= priced.column(0, HUGE_VAL, false);
      constraint.upper = constraint.lower;
      surplus_rows.push_back(row);
    }
    if (constraint.lower == constraint.upper) priced.minimise(-dual * constraint.body);
    priced.add_as_row(std::move(constraint));
  }
  std::vector<int> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  Lp lp(priced, {order.begin(), order.begin() + first_tying_row});
  lp.without_presolve();
  if (lp.solve(stop) != Outcome::solved) return {};
  lp.add_rows(priced, {order.begin() + first_tying_row, order.end()});
  lp.tune_for_resolving();
  if (lp.solve(stop) != Outcome::solved) return {};
  WarmStart start = lp.basis();
  for (size_t k = 0; k < surplus_rows.size(); ++k) {
    Standing& standing = start.rows[surplus_rows[k]];
    if (standing != Standing::basic)
      standing = start.columns[vectors.columns() + k] == Standing::basic ? Standing::basic
                                                                         : Standing::at_lower;
  }
  start.columns.resize(vectors.columns());
  // A row that is tight by chance has kept its price with its slack in the basis. The dual method
  // would mend that by flipping bounds, and so lose the point.
  lp = Lp(model);
  lp.tune_for_resolving();
  lp.use_primal_method();
  lp.set_basis(start);
  if (lp.solve(stop) != Outcome::solved) return {};
  return lp.basis();
}

}  // namespace ucsolve
