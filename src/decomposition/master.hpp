// The master problem of the price decomposition: the cheapest mix of known trajectories that meets
// the system's rules. Its duals are the next prices, which are kept in a box round the best so far.
#pragma once

#include "decomposition/mix.hpp"
#include "decomposition/pricer.hpp"

namespace ucsolve {

enum class Convergence {
  reached,  ///< The mix meets every rule, and costs at most the tolerance more than the bound.
  cut_off,  ///< The bound has passed the cutoff, or the cost of any schedule.
  unfinished,
};

/// A copy is cheap and independent, so a search can try a restriction and go back.
class Master {
 public:
  Master(const Problem& problem, int threads);

  struct Goal {
    double relative_tolerance = 0;
    /// Lets the tolerance grow, up to tenfold, where the last digits take very many rounds.
    bool loosens = false;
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
  const PriceList& prices() const { return box_.centre; }
  /// The cost of the mix.
  double cost() const { return mix_.real_cost; }
  /// The values of the system's columns in the mix.
  const Values& system_values() const { return mix_.values; }

 private:
  int threads() const { return static_cast<int>(pricers_.size()); }
  const System& system() const { return *box_.centre.system; }
  void fit_box();
  bool extend_system();
  bool is_nearly_settled() const;
  double price(const PriceList& list);

  void move_box(double level, double tolerance);

  const Problem* problem_;
  std::vector<Block> blocks_;
  std::vector<Pricer> pricers_;
  PriceBox box_;
  std::vector<int>
      last_push_;  // By row: the side at which the box held its price back last round, or 0.
  double typical_price_ = 0;
  double cost_ceiling_ = 0;  // No solution of the system costs more.
  Mix mix_;
  double bound_ = -no_limit;
  // The centre's bound, if the trajectories that pricing finds were the best. They are, unless it
  // leaves a rule out.
  double level_ = -no_limit;
  bool restricted_ = true;  // Since the centre was last priced.
};

}  // namespace ucsolve
