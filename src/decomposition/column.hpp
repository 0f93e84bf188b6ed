// A column of the master problem: one way for a unit or a store to run over the whole horizon.
#pragma once

#include "decomposition/prices.hpp"

namespace ucsolve {

struct Column {
  /// A store is always on, and its power is what it discharges less what it charges.
  Trajectory trajectory;
  Series reserve;  ///< All that it can hold.
  Series cost;     ///< By period, with the starts and stops.
  /// These two are empty for a unit.
  Series charge;
  Series level;

  int periods() const { return static_cast<int>(cost.size()); }
  /// Both are for the periods from `first` to just before `end`.
  bool runs_as(const Column& other, int first, int end) const;
  void take_from(const Column& other, int first, int end);
};

Column make_column(const Plant& plant, const Trajectory& trajectory);
Column make_column(const Store& store, double hours, StorageSchedule schedule);

/// Cost minus revenue, over some of the periods or over all.
double value_of(const Plant& plant, const Column& column, const Prices& prices, int first, int end);
inline double value_of(const Plant& plant, const Column& column, const Prices& prices) {
  return value_of(plant, column, prices, 0, column.periods());
}

/// Outputs that differ by no more are the same.
inline constexpr double same_mw = 1e-9;

}  // namespace ucsolve
