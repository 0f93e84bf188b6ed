// What every formulation leaves behind: a model, and the meaning of its columns.
#pragma once

#include <vector>

#include "case/groups.hpp"
#include "case/problem.hpp"
#include "engine/model.hpp"

namespace ucsolve {

using ExprSeries = std::vector<Expr>;

/// How many of a group's units are on, start and stop in each period. A stop falls in the first
/// period off.
struct States {
  explicit States(int periods) : on(periods), start(periods), stop(periods) {}
  int periods() const { return static_cast<int>(on.size()); }

  ExprSeries on;
  ExprSeries start;
  ExprSeries stop;
};

/// A group's part in the system, in MW for each period.
struct Supply {
  explicit Supply(int periods) : output(periods), available(periods), firm(periods) {}

  ExprSeries output;
  /// Output plus reserve.
  ExprSeries available;
  /// An upper bound on `available` that is written in the states alone.
  ExprSeries firm;
};

/// The units of a group that share a history.
struct Cohort {
  History history;
  Expr count;
};

struct GroupColumns {
  Members members;
  States states;
  Supply supply;
};

struct Formulated {
  Model model;
  std::vector<GroupColumns> groups;
};

inline const Design& design_of(const Problem& problem, const Members& members) {
  return problem.plants[members.front()].design;
}

/// Problem 1 of the paper, with the two-period hull rows if asked for. Its `States` hold `on` only.
Formulated single_binary(const Problem& problem, bool two_period_hull);

/// The three-binary model on the sums of each group. It is exact for groups of one, and a
/// relaxation for larger ones. `rules` is empty, or holds a restriction (maybe empty) for each
/// plant.
Formulated three_binary(const Problem& problem, const std::vector<Members>& groups,
                        const std::vector<Commitment>& rules = {});

/// One group's share of `three_binary`.
GroupColumns add_group(Model& model, const Problem& problem, const Members& members,
                       const std::vector<Commitment>& rules);

/// The rows that join the groups: balance, reserve and capacity margin.
void add_system_rows(Formulated& formulated, const Problem& problem);

/// Implied rows in the states alone, from which an engine derives its best cuts.
void add_knapsack_rows(Formulated& formulated, const Problem& problem);

/// Integer columns that count the units of about one size. They change no solution, but a branch on
/// one unit achieves little while another like it can step in, and a branch on their number does.
void add_class_counts(Formulated& formulated, const Problem& problem);

}  // namespace ucsolve
