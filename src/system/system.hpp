// The rules that join the units and stores, as columns and rows. The MILPs, the master problem and
// the prices are all built from this one statement of them.
#pragma once

#include "system/rule.hpp"

namespace ucsolve {

inline constexpr int none = -1;

/// A row that injections enter: an island's balance, or a line's limit.
struct EnergyRow {
  int row = 0;
  int island = none;
  std::shared_ptr<const FlowFactors> flow;
  double sign = 1;
  int overload = none;  ///< The column that lets a limit be broken at its price.
  LimitKey limit{};
};

/// A column of the system that gives power at a site. It enters every energy row of its period.
struct Injection {
  int column = 0;
  int site = 0;
  int source = 0;
};

/// Every column has finite bounds, and every row is an equation or has only a lower limit. The part
/// that comes from the watchlist is last, so a later system extends an earlier one.
class System {
 public:
  /// It points into the problem, and holds what is on the watchlist now.
  explicit System(const Problem& problem) : System(problem, problem.watchlist) {}
  System(const Problem& problem, std::shared_ptr<Watchlist> watchlist);

  const Problem& problem() const { return problem_; }
  /// Null where no line has a limit.
  const std::shared_ptr<Watchlist>& watchlist() const { return watchlist_; }
  /// How many of its items the system holds.
  size_t watched() const { return watched_; }
  bool is_current() const { return !watchlist_ || watchlist_->size() == watched_; }
  bool is_equation(int row) const { return vectors.row_upper[row] < no_limit; }

  /// What a MW injected at a site adds to a row: for a line's limit, its PTDF.
  double factor(const EnergyRow& row, int site) const {
    if (row.flow) return row.sign * row.flow->by_bus[site];
    return problem_.island_of_site[site] == row.island ? 1 : 0;
  }
  /// The same for MW at every site.
  double weigh(const EnergyRow& row, const Series& by_site) const;
  int reserve_row(const Design& design, int t) const {
    return design.reserve_class == no_reserve ? none : class_rows[design.reserve_class][t];
  }

  /// Fills in everything of a plan but its units and stores.
  void read(const Values& values, Plan& plan) const;
  /// By site and period, from the output of the units and stores by site and period.
  Table net_injections(const Values& values, Table output) const;
  /// Puts on the watchlist what this system lacks to judge the solution truly. False if it lacks
  /// nothing.
  bool refine(const Values& values, Table output) const;

  // For the rules.
  Expr add_column(const Label& label, double cost, double lower, double upper);
  int add_row(const Label& label, Expr body, double lower, bool is_equation = false);
  void add_source(int index);

  Vectors vectors;
  /// The terms of the system's own columns, but for the injections.
  std::vector<Expr> rows;
  std::vector<Label> column_labels;
  std::vector<Label> row_labels;
  /// Where the part from the watchlist begins.
  int first_limit_row = 0;
  int first_limit_column = 0;
  /// These two are by period. The islands' rows come first.
  std::vector<std::vector<EnergyRow>> energy_rows;
  std::vector<std::vector<Injection>> injections;
  std::vector<int> capacity_rows;
  /// By reserve and period; and, for the units' headroom, by class of units and period.
  std::vector<std::vector<int>> requirement_rows;
  std::vector<std::vector<int>> class_rows;
  /// By period and island: all load not served.
  std::vector<std::vector<Expr>> shortage;
  /// By period: all reserve not held.
  std::vector<Expr> shortfall;
  /// By period: the column that serves the limits which join a search after its model is built.
  std::vector<int> spare_overload;

 private:
  const Problem& problem_;
  std::shared_ptr<Watchlist> watchlist_;
  size_t watched_ = 0;
  std::vector<std::unique_ptr<Rule>> rules_;
};

/// A limit that the system lacks, as one more row over its columns as they are. Unless the line's
/// own overload is among them, it is a relaxation of the limit.
struct LateLimit {
  EnergyRow row;
  Expr body;  ///< With the injections, and the load.
};
std::optional<LateLimit> late_limit(const System& system, const WatchedLimit& limit);

}  // namespace ucsolve
