// A store as columns and rows. Like a unit, it meets the system only through its products.
#pragma once

#include "solver/engine/model.hpp"
#include "solver/problem/problem.hpp"

namespace ucsolve {

enum class Regimes {
  /// A store may share a period between charging and discharging, unless a rate has a minimum. It
  /// does so only where power is worth nothing, so this relaxation is seldom a loss.
  relaxed,
  exact,
};

/// One entry for each period from the first that it was made for.
struct StoreColumns {
  std::vector<Expr> charge, discharge, level, spill;
  Expr opening;  ///< The level before them.
  /// Binary; 0 where the rate needs none.
  std::vector<Expr> charging, discharging;

  /// For the k-th period that it has.
  Expr amount(Product product, int k) const {
    if (product == Product::energy) return discharge[k] - charge[k];
    if (product == Product::spill) return spill[k];
    return product == Product::opening ? opening : (product == Product::charge ? charge : level)[k];
  }
  StorageSchedule read(const Values& values) const {
    return {values_of(charge, values), values_of(discharge, values), values_of(level, values),
            values_of(spill, values)};
  }
};

/// The periods from `first` to just before `end`, which open at `level` unless they are the first.
StoreColumns add_store(Model& model, const Problem& problem, int index, Regimes regimes, int first,
                       int end, double level = 0);

/// Whether it charges, and whether it discharges. An idle store is left able to discharge, where
/// that forces no least rate on it.
std::pair<bool, bool> regime_of(const StoragePeriod& limits, const StorageSchedule& schedule,
                                int t);

}  // namespace ucsolve
