#include "tree/shrink.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ucsolve {
namespace {

constexpr double feasibility_tolerance = 1e-6;

// Narrows bounds by one side of a row: sign * activity <= limit. A continuous column is only ever
// fixed, since a narrower bound that the rows imply anyway would make the LP more degenerate.
bool propagate_side(const Model& model, int row, double sign, double limit, Bounds& bounds) {
  const SparseLines& rows = model.rows();
  double room = limit;
  for (int k = rows.start[row]; k < rows.start[row + 1]; ++k) {
    const double entry = sign * rows.value[k];
    room -= entry * (entry > 0 ? bounds.lower : bounds.upper)[rows.index[k]];
  }
  if (!std::isfinite(room) || room < -feasibility_tolerance) return false;
  bool changed = false;
  for (int k = rows.start[row]; k < rows.start[row + 1]; ++k) {
    const int column = rows.index[k];
    const double entry = sign * rows.value[k];
    double reach =
        std::floor((room + feasibility_tolerance) / std::abs(entry) + feasibility_tolerance);
    if (!model.integrality()[column]) reach = room <= 1e-10 * std::abs(entry) ? 0 : HUGE_VAL;
    if (reach >= bounds.upper[column] - bounds.lower[column]) continue;
    if (entry > 0) bounds.upper[column] = bounds.lower[column] + reach;
    if (entry < 0) bounds.lower[column] = bounds.upper[column] - reach;
    changed = true;
  }
  return changed;
}

void propagate(const Model& model, Bounds& bounds) {
  const Vectors& vectors = model.vectors();
  bool changed = true;
  for (int pass = 0; changed && pass < 20; ++pass) {
    changed = false;
    for (int row = 0; row < vectors.rows(); ++row) {
      if (std::isfinite(vectors.row_upper[row]))
        changed |= propagate_side(model, row, 1, vectors.row_upper[row], bounds);
      if (std::isfinite(vectors.row_lower[row]))
        changed |= propagate_side(model, row, -1, -vectors.row_lower[row], bounds);
    }
  }
}

}  // namespace

Values Subproblem::original_values(const Values& values) const {
  Values all = fixed;
  for (size_t column = 0; column < origin.size(); ++column) all[origin[column]] = values[column];
  return all;
}

std::vector<Constraint> Subproblem::restated(std::vector<Constraint> rows) const {
  for (Constraint& row : rows) {
    for (Expr::Term& term : row.body.terms) {
      const auto own = std::lower_bound(origin.begin(), origin.end(), term.column);
      if (own == origin.end() || *own != term.column)
        row.body.constant += std::exchange(term.coefficient, 0) * fixed[term.column];
      term.column = static_cast<int>(own - origin.begin());
    }
  }
  return rows;
}

Subproblem whole(Model model) {
  Subproblem all{.fixed = Values(model.vectors().columns()), .first_cut = model.rows().size()};
  all.origin.resize(all.fixed.size());
  std::iota(all.origin.begin(), all.origin.end(), 0);
  all.model = std::move(model);
  return all;
}

Subproblem shrink(const Subproblem& from, Bounds bounds) {
  const Vectors& vectors = from.model.vectors();
  const SparseLines& rows = from.model.rows();
  const bool warm = !from.start.columns.empty();
  propagate(from.model, bounds);

  Subproblem to{.fixed = from.fixed};
  std::vector<Expr> image;
  to.model.minimise(vectors.cost_offset);
  for (int column = 0; column < vectors.columns(); ++column) {
    const double lower = bounds.lower[column];
    const double upper = bounds.upper[column];
    image.push_back(from.model.integrality()[column] ? to.model.integer(lower, upper)
                                                     : to.model.continuous(lower, upper));
    to.model.minimise(vectors.cost[column] * image.back());
    if (image.back().is_constant()) {
      to.fixed[from.origin[column]] = lower;
      continue;
    }
    to.origin.push_back(from.origin[column]);
    if (warm) to.start.columns.push_back(from.start.columns[column]);
  }
  const std::vector<int>& knapsacks = from.model.knapsacks();
  for (int row = 0; row < vectors.rows(); ++row) {
    if (row >= from.first_cut && warm && from.start.rows[row] == Standing::basic) continue;
    Constraint constraint{{}, vectors.row_lower[row], vectors.row_upper[row]};
    for (int k = rows.start[row]; k < rows.start[row + 1]; ++k)
      constraint.body.add(rows.value[k], image[rows.index[k]]);
    if (std::binary_search(knapsacks.begin(), knapsacks.end(), row)) {
      to.model.add_knapsack(std::move(constraint));
    } else {
      to.model.add(std::move(constraint));
    }
    if (warm) to.start.rows.resize(to.model.rows().size(), from.start.rows[row]);
    if (row < from.first_cut) to.first_cut = to.model.rows().size();
  }
  return to;
}

}  // namespace ucsolve
