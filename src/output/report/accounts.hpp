// What each unit, renewable and store gave, cost and earned over the horizon.
#pragma once

#include "solver/problem/problem.hpp"

namespace ucsolve {

struct AssetAccount {
  enum class Of { unit, renewable, store };

  Of of = Of::unit;
  int index = 0;
  std::string name;
  std::string kind;
  const Series* output = nullptr;  ///< In the schedule. For a store, its discharge.
  double mwh = 0;
  double curve_mwh = 0;  ///< The part of that which a unit gives while it is off.
  double charged_mwh = 0;
  double curtailed_mwh = 0;  ///< What a renewable could have given more.
  double fuel = 0;
  double co2_t = 0;
  double starts = 0;
  double at_minimum = 0;  ///< A unit's cost at its minimum output.
  double running = 0;     ///< Beyond that.
  double start_costs = 0;
  double stop_costs = 0;
  double reserve_costs = 0;
  double final_value = 0;  ///< Of what a store has left.
  /// For energy, reserve and capacity at the result's prices, less what a store pays to charge.
  /// NaN without prices.
  double revenue = 0;

  double cost() const {
    return at_minimum + running + start_costs + stop_costs + reserve_costs - final_value;
  }
};

/// Units first, then renewables, then stores. The schedule must have the shape of the case.
std::vector<AssetAccount> make_accounts(const Case& input, const Schedule& schedule,
                                        const std::optional<MarketPrices>& prices);

/// The same by asset and part of the horizon. Each period has its part, and they rise from 0.
std::vector<std::vector<AssetAccount>> make_accounts(const Case& input, const Schedule& schedule,
                                                     const std::optional<MarketPrices>& prices,
                                                     const std::vector<int>& part_of);

/// Its kind, or else a word for such plant.
std::string kind_label(const std::string& kind, AssetAccount::Of of);

/// What a unit gives to a reserve. It is empty for nothing.
const Series& given_to(const Case& input, const UnitSchedule& unit, size_t reserve);

/// True if the prices have a series for each of the case's buses.
bool fit_case(const std::optional<MarketPrices>& prices, const Case& input);

/// Accounts that share a kind. Those without one form a group for each sort of plant.
struct KindTotal {
  std::string label;
  AssetAccount::Of of = AssetAccount::Of::unit;
  std::vector<const AssetAccount*> members;
  double mwh = 0;
  double cost = 0;
};

/// Most energy first. Empty if nothing has a kind.
std::vector<KindTotal> kinds_of(const std::vector<AssetAccount>& accounts);

}  // namespace ucsolve
