#pragma once

#include <memory>
#include <vector>

#include "case/layout.hpp"

namespace ucsolve {

/// One sparse factorisation of the susceptance matrix. Several threads may solve with it at once.
class AngleSolver {
 public:
  /// Throws InputError if the reactances cancel, so that the flows are not determined.
  AngleSolver(const Layout& layout, const std::vector<double>& susceptance);
  AngleSolver(const AngleSolver&) = delete;
  AngleSolver& operator=(const AngleSolver&) = delete;
  ~AngleSolver();

  /// Each bus's angle for the given injections, with every reference bus at 0 taking up the rest.
  std::vector<double> solve(const std::vector<double>& injections) const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
  std::vector<int> references_;
};

}  // namespace ucsolve
