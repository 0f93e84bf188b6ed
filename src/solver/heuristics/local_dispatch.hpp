// The dispatch of a few periods, in which most of a plan stays as it is.
#pragma once

#include "solver/decomposition/prices.hpp"
#include "solver/engine/engine.hpp"
#include "solver/heuristics/long_rows.hpp"

namespace ucsolve {

/// A system's own columns, but for its injections, and its rows, but for the long ones, by
/// period.
struct SystemByPeriod {
  explicit SystemByPeriod(const System& system);

  std::vector<std::vector<int>> columns;
  std::vector<std::vector<int>> rows;
  std::vector<bool> is_excess;  ///< By column.
  double dearest = 0;           ///< The largest cost of a column.
};

struct Leeway {
  int first = 0;
  int end = 0;
  /// How many units and renewables may move in each period, and how many more for each line limit.
  int movers = 0;
  int movers_a_limit = 0;
  bool moves_stores = false;
  /// Otherwise a store that moves stays in the regime that it is in.
  bool frees_regimes = false;
  /// True if the period after the last has its reserve, and must keep it.
  bool keeps_next = false;
  /// Units that may move however far they are from the margin.
  std::vector<int> favoured;
  std::vector<Debt> debts;
};

struct LocalOutcome {
  bool balanced = false;
  bool moved_all = false;  ///< Of the units and renewables.
  /// What it costs more than the prices asked for the imbalance.
  double loss = 0;
  /// Rows of the system, with their duals.
  std::vector<std::pair<int, double>> duals;
  /// The long rows, with what has been added to each.
  std::vector<std::pair<int, double>> paid;
};

/// Writes the best such dispatch into the plan and into the values of the system's columns.
LocalOutcome dispatch_locally(const PriceList& prices, const SystemByPeriod& index,
                              double typical_price, const Leeway& leeway, Plan& plan,
                              Values& values, const StopSignal& stop);

}  // namespace ucsolve
