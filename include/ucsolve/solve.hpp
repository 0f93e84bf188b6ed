#pragma once

#include <functional>
#include <optional>
#include <string>

#include "ucsolve/case.hpp"
#include "ucsolve/result.hpp"

namespace ucsolve {

/// A formulation changes the speed, never the optimum.
enum class Formulation {
  automatic,  ///< Price decomposition and grouping, combined to suit the case.
  tight,      ///< A tight three-binary model of every unit.
  f1,         ///< Problem 1 of Tian, Pan and Li: one binary for each unit and period.
  f1_x,       ///< Problem 1 with the paper's inequalities, separated at the root.
};

struct Progress {
  double seconds = 0;
  std::optional<double> cost;
  std::optional<double> bound;
  std::optional<double> gap;
};

struct Options {
  /// Stop once (cost - bound) / |cost| is at most this.
  double gap = 1e-4;
  double time_limit_s = no_limit;
  /// 0 uses every core. With 1, a run that ends by its gap is repeatable.
  int threads = 0;
  Formulation formulation = Formulation::automatic;
  /// Under a time limit, the search leaves a fifth of it for the prices. They are left out if that
  /// is not enough, or after an interrupt.
  Pricing prices = Pricing::none;
  /// Called on the calling thread when the cost or the bound has moved.
  std::function<void(const Progress&)> on_progress;
  /// Polled on the calling thread many times a second; true ends the run with its best schedule.
  std::function<bool()> interrupted;
};

/// Throws InputError for a case or an option that is not valid. Returns at the time limit even if
/// the engine is in a step that cannot be interrupted; that step then ends in the background.
Result solve(const Case& input, const Options& options = {});

/// The bound of a formulation's linear relaxation, with its cuts separated until none is violated;
/// nothing if the relaxation is infeasible. For `automatic` it is the convex-hull bound.
std::optional<double> relaxation_bound(const Case& input, Formulation formulation, int threads = 0);

/// Such as "ucsolve 0.1.0 (HiGHS 1.16.1)".
std::string version();

}  // namespace ucsolve
