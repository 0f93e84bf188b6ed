// What each unit, renewable and store gave, cost and earned over the horizon.
#pragma once

#include "problem/problem.hpp"

namespace ucsolve {

struct PlantAccount {
  enum class Of { unit, renewable, store };

  Of of = Of::unit;
  int index = 0;
  std::string name;
  std::string kind;
  const Series* output = nullptr;  ///< In the schedule. For a store, its discharge.
  double mwh = 0;
  int starts = 0;
  double at_minimum = 0;  ///< A unit's cost at its minimum output.
  double running = 0;     ///< Beyond that.
  double start_costs = 0;
  double stop_costs = 0;
  /// For energy, reserve and capacity at the result's prices, less what a store pays to charge.
  /// NaN without prices.
  double revenue = 0;

  double cost() const { return at_minimum + running + start_costs + stop_costs; }
};

/// Units first, then renewables, then stores. The schedule must have the shape of the case.
std::vector<PlantAccount> make_accounts(const Case& input, const Schedule& schedule,
                                        const std::optional<MarketPrices>& prices);

/// True if the prices have a series for each of the case's buses.
bool fit_case(const std::optional<MarketPrices>& prices, const Case& input);

/// Accounts that share a kind. Those without one form a group for each sort of plant.
struct KindTotal {
  std::string label;
  PlantAccount::Of of = PlantAccount::Of::unit;
  std::vector<const PlantAccount*> members;
  double mwh = 0;
  double cost = 0;
};

/// Most energy first. Empty if nothing has a kind.
std::vector<KindTotal> kinds_of(const std::vector<PlantAccount>& accounts);

}  // namespace ucsolve
