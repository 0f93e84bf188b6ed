#include "network/angles.hpp"

#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>

#include "ucsolve/error.hpp"

namespace ucsolve {

// LDL' is several times quicker to solve with, but does not pivot, and negative reactances may need
// that.
struct AngleSolver::Factors {
  using Matrix = Eigen::SparseMatrix<double>;

  Eigen::VectorXd solve(const Eigen::VectorXd& right) const {
    if (pivoted) return pivoted->solve(right);
    return symmetric.solve(right);
  }

  bool reproduces(const Matrix& matrix) const {
    const Eigen::VectorXd right = Eigen::VectorXd::LinSpaced(matrix.rows(), 1, 2);
    return (matrix * solve(right) - right).norm() <= 1e-6 * right.norm();
  }

  Eigen::SimplicialLDLT<Matrix> symmetric;
  std::unique_ptr<Eigen::SparseLU<Matrix>> pivoted;
};

AngleSolver::AngleSolver(const Layout& layout, const std::vector<double>& susceptance)
    : factors_(std::make_unique<Factors>()), references_(layout.reference) {
  std::vector<Eigen::Triplet<double>> entries;
  const auto add = [&](int row, int column, double value) {
    if (references_[layout.island_of[row]] != row && references_[layout.island_of[row]] != column)
      entries.emplace_back(row, column, value);
  };
  for (size_t line = 0; line < layout.ends.size(); ++line) {
    const auto [from, to] = layout.ends[line];
    add(from, from, susceptance[line]);
    add(to, to, susceptance[line]);
    add(from, to, -susceptance[line]);
    add(to, from, -susceptance[line]);
  }
  for (const int bus : references_) entries.emplace_back(bus, bus, 1);
  Factors::Matrix matrix(layout.buses(), layout.buses());
  matrix.setFromTriplets(entries.begin(), entries.end());

  factors_->symmetric.compute(matrix);
  if (factors_->symmetric.info() == Eigen::Success && factors_->reproduces(matrix)) return;
  factors_->pivoted = std::make_unique<Eigen::SparseLU<Factors::Matrix>>(matrix);
  if (factors_->pivoted->info() == Eigen::Success && factors_->reproduces(matrix)) return;
  throw InputError(
      "The lines' positive and negative reactances cancel, so the flows are not determined.");
}

AngleSolver::~AngleSolver() = default;

std::vector<double> AngleSolver::solve(const std::vector<double>& injections) const {
  Eigen::VectorXd right =
      Eigen::Map<const Eigen::VectorXd>(injections.data(), std::ssize(injections));
  for (const int bus : references_) right[bus] = 0;
  const Eigen::VectorXd angles = factors_->solve(right);
  return {angles.begin(), angles.end()};
}

}  // namespace ucsolve
