// Everything in a problem but its plants, as columns and rows: the one statement of the system's
// rules, from which both the MILPs and the master problem are built.
#pragma once

#include <map>

#include "problem/problem.hpp"
#include "engine/model.hpp"
#include "network/watchlist.hpp"

namespace ucsolve {

inline constexpr int none = -1;

/// A row that injections enter: an island's balance, or a line's limit.
struct EnergyRow {
  int row = 0;
  int island = none;
  std::shared_ptr<const FlowFactors> flow;
  double sign = 1;
  int overload = none;  ///< The column that lets a limit be broken at its price.
};

/// Every column has finite bounds, and every row is an equation or has only a lower limit. The part
/// that comes from the watchlist is last, so a later system extends an earlier one.
class System {
 public:
  /// It points into the problem, and holds what is on its watchlist now.
  explicit System(const Problem& problem);

  const Problem& problem() const { return problem_; }
  double factor(const EnergyRow& row, int site) const {
    if (row.flow) return row.sign * row.flow->by_bus[site];
    return problem_.island_of_site[site] == row.island ? 1 : 0;
  }
  int reserve_row(const Design& design, int t) const {
    return design.reserve_class == no_reserve ? none : class_rows_[design.reserve_class][t];
  }

  /// Fills in everything of a plan but its plants.
  void read(const Values& values, Plan& plan) const;
  /// Given the plants' output by site too, puts on the watchlist what this system lacks to judge
  /// the solution truly. False if it lacks nothing.
  bool refine(const Values& values, Table output) const;
  bool is_current() const { return !problem_.watchlist || problem_.watchlist->size() == watched_; }
  /// Each storage mode's column, and the value that lets the plan's rates be.
  std::vector<std::pair<int, double>> modes_of(const Plan& plan) const;

  Vectors vectors;
  std::vector<Expr> rows;
  std::vector<bool> is_integer;
  std::vector<Label> column_labels;
  std::vector<Label> row_labels;
  int first_limit_row = 0;
  /// By period; the islands come first.
  std::vector<std::vector<EnergyRow>> energy_rows;
  std::vector<int> capacity_rows;
  /// By reserve and period.
  std::vector<std::vector<int>> requirement_rows;
  /// By period and island: all load not served.
  std::vector<std::vector<Expr>> shortage;
  /// By period: all reserve not held.
  std::vector<Expr> shortfall;

 private:
  // A network has a shortage for every bus and period, and next to none is used. Those not on the
  // watchlist share one column for each island and period, which relieves every line as well as the
  // best of them would. That is a relaxation, and exact as long as the column stays at 0.
  struct Pool {
    std::vector<int> sources;
    double mw = 0;
    Expr column;
  };
  struct StoreColumns {
    std::vector<Expr> charge, discharge, level, charging, discharging;
  };
  struct Injection {
    int site;
    Expr mw;
  };

  Expr add_column(const Label& label, double cost, double lower, double upper,
                  bool integer = false);
  int add_row(const Label& label, Expr body, double lower, bool is_equation = false);
  void add_source(int index);
  void add_pools(const std::vector<Watched>& watched);
  void add_store(int index);
  void add_reserves(int t);
  void add_limit(const WatchedLimit& limit, std::map<std::pair<int, int>, Expr>& overloads);
  void fill_energy_row(const EnergyRow& row, int t);
  void open_shortages(const Pool& pool, int t) const;

  const Problem& problem_;
  size_t watched_ = 0;
  std::vector<Expr> sources_;
  std::vector<std::vector<Pool>> pools_;            // By period and island.
  std::vector<std::vector<Injection>> injections_;  // By period.
  std::vector<StoreColumns> stores_;
  std::vector<std::vector<int>> class_rows_;
  std::vector<std::vector<std::vector<Expr>>> allocation_;  // Laid out as in a plan.
};

}  // namespace ucsolve
