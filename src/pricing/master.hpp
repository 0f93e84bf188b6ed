// The master problem of the price decomposition: the cheapest mix of known trajectories that meets
// the system's rules. Its duals are the next prices, which are kept in a box round the best so far.
#pragma once

#include "pricing/mix.hpp"
#include "pricing/pricer.hpp"

namespace ucsolve {

enum class Convergence {
  reached,  ///< The mix meets every rule, and costs at most the tolerance more than the bound.
  cut_off,  ///< The bound has passed the cutoff.
  unfinished,
};

/// A copy is cheap and independent, so a search can try a restriction and go back.
class Master {
 public:
  Master(const Problem& problem, int threads);

  struct Goal {
    double relative_tolerance = 0;
    double cutoff = no_limit;
    int most_rounds = 0;
    StopSignal stop;
    std::function<void(double)> on_bound;
  };
  Convergence converge(const Goal& goal);

  /// Puts `count` of a block's plants under another rule, in a new block unless they are all of it.
  void restrict(size_t block, int count, Commitment rule);

  const Problem& problem() const { return *problem_; }
  const std::vector<Block>& blocks() const { return blocks_; }
  /// The best Lagrangian bound under the present rules, and the prices that gave it.
  double bound() const { return bound_; }
  const Prices& prices() const { return box_.centre; }
  /// The cost of the mix.
  double cost() const { return mix_.cost; }

 private:
  int threads() const { return static_cast<int>(pricers_.size()); }
  double price(const Prices& prices);
  bool is_balanced() const;
  void move_box(double bound, double tolerance);

  const Problem* problem_;
  std::vector<Block> blocks_;
  std::vector<Pricer> pricers_;
  PriceBox box_;
  double least_radius_ = 0;
  Mix mix_;
  double bound_ = -no_limit;
  bool restricted_ = true;  // Since the centre was last priced.
};

/// No schedule costs more, so a bound above it proves that there is none.
double cost_ceiling(const Problem& problem);

}  // namespace ucsolve
