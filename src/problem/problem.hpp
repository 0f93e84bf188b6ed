// A valid case restated per period, as the models and the pricing read it. Costs are for one
// period.
#pragma once

#include <memory>

#include "problem/plant.hpp"
#include "ucsolve/result.hpp"

namespace ucsolve {

class Watchlist;

/// An injection in one period that may be set freely within limits: renewables, flexible loads
/// (below 0) or load not served. Those that share a site and a cost are one source.
struct Source {
  int site = 0;
  int period = 0;
  double low = 0;
  double high = 0;
  double cost = 0;
  bool is_shortage = false;
};

struct Store {
  Storage data;
  int site = 0;
};

struct Requirement {
  Series mw;
  double shortfall_cost = no_limit;
};

/// A site is a bus where some line has a limit, and a whole island where none has.
struct Problem {
  int periods = 0;
  double hours = 1;  ///< Of one period.
  std::vector<int> site_of_bus;
  std::vector<int> island_of_site;
  int islands = 1;
  Table load;  ///< By site.

  std::vector<Plant> plants;  ///< In the order of the case's units.
  std::vector<Store> stores;
  std::vector<Source> sources;
  /// The source of each renewable, flexible load and bus's shortage in each period; -1 for none.
  std::vector<std::vector<int>> renewable_sources, flexible_sources, shortage_sources;

  std::vector<Requirement> reserves;
  /// The sets of reserves that some plant may give.
  std::vector<std::vector<int>> reserve_classes;
  Series capacity;  ///< The least online capacity; 0 where there is no such rule.

  /// The line limits found to matter so far. Null where no line has a limit.
  std::shared_ptr<Watchlist> watchlist;

  int size() const { return static_cast<int>(plants.size()); }
  int sites() const { return static_cast<int>(island_of_site.size()); }
  double total_load(int t) const;
  /// True if some reserve that the design may give is asked for in period t.
  bool wants_reserve(const Design& design, int t) const;
};

/// Leaves the watchlist for the caller to set.
Problem make_problem(const Case& input);

/// For each period, the least and the most that everything but the plants can inject.
struct OtherSupply {
  Series least;
  Series most;  ///< Without shortage.
  Series most_shortage;
};
OtherSupply other_supply(const Problem& problem);

struct Plan {
  std::vector<Trajectory> plants;
  Series sources;
  std::vector<StorageSchedule> storage;
  /// With several reserves: the MW that each class gives to each of its reserves in each period.
  std::vector<Table> allocation;
};

}  // namespace ucsolve
