// What every formulation leaves behind: a model, and the meaning of its columns.
#pragma once

#include <vector>

#include "solver/engine/basis_memo.hpp"
#include "solver/engine/engine.hpp"
#include "solver/model/storage_rows.hpp"
#include "solver/problem/groups.hpp"
#include "solver/problem/problem.hpp"
#include "solver/system/system.hpp"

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

/// The sum over the `length` periods that end with `last`.
inline Expr window_sum(const ExprSeries& series, int last, int length) {
  Expr sum;
  for (int t = std::max(0, last - length + 1); t <= last; ++t) sum += series[t];
  return sum;
}

/// A group's part in the system, in MW for each period.
struct Supply {
  explicit Supply(int periods) : output(periods), available(periods), firm(periods) {}

  ExprSeries output;
  /// Output plus reserve.
  ExprSeries available;
  /// An upper bound on `available` that is written in the states alone.
  ExprSeries firm;
  /// What the start-up and shut-down curves give. Empty for none.
  ExprSeries curve;

  Expr energy(int t) const { return curve.empty() ? output[t] : output[t] + curve[t]; }
};

/// The units of a group that share a history.
struct Cohort {
  History history;
  Expr count;
};

/// For a plant with bands.
struct BandColumns {
  /// By band: 1 while the plant is in it, and its output then.
  std::vector<ExprSeries> on;
  std::vector<ExprSeries> output;
  /// By mode: 1 in the first period of a run. It is there only where it matters.
  std::vector<ExprSeries> start;
};

struct GroupColumns {
  Members members;
  States states;
  Supply supply;
  BandColumns bands;
};

/// How many of a group's units are on in a solution; or the state of a plant with bands, which is
/// the nearest to it.
int state_in(const GroupColumns& group, int t, const Values& values);

/// The column that is 1 if a two-way link flows back in a period, with the transfer for that way.
struct LinkDirection {
  int column = 0;
  int back = 0;
  int period = 0;
};

struct Formulated {
  Model model;
  std::vector<GroupColumns> groups;
  std::vector<StoreColumns> stores;
  std::shared_ptr<const System> system;
  ExprSeries system_columns;
  /// The system's rows stand in their own order from here on.
  int first_system_row = 0;
  /// Pairs of system rows: the second has been added to the first.
  std::vector<std::pair<int, int>> summed_rows;
  std::vector<LinkDirection> directions;
  /// In a named formulation: where each unit's columns begin, and then where the last one's end.
  std::vector<int> first_columns;
};

inline const Design& design_of(const Problem& problem, const Members& members) {
  return problem.plants[members.front()].design;
}

enum class Strength {
  /// Each row's dual is its price.
  plain,
  /// With implied rows in the states alone, which give the best rounding cuts.
  for_search,
};

/// The three-binary model on the sums of each group. It is exact for groups of one, and a
/// relaxation for larger ones. `rules` is empty, or holds a restriction (maybe empty) for each
/// plant.
Formulated three_binary(const Problem& problem, const std::vector<Members>& groups,
                        const std::vector<Commitment>& rules = {},
                        Strength strength = Strength::for_search, Regimes regimes = Regimes::exact,
                        Model model = {});

/// One group's share of `three_binary`.
GroupColumns add_group(Model& model, const Problem& problem, const Members& members,
                       const std::vector<Commitment>& rules);

/// Adds the stores and the system, as far as its watchlist goes now, and joins the groups to it.
void add_system_rows(Formulated& formulated, const Problem& problem,
                     Strength strength = Strength::plain, Regimes regimes = Regimes::exact);

/// The duals of a system's rows, as those of the rows that stand for them in the model.
Series model_duals(const Formulated& formulated, Series duals);

/// `System::refine`, for a solution of the model.
bool refine(const Formulated& formulated, const Values& values);

/// Line limits that a solution breaks, as rows that may join the model as it is.
std::vector<Constraint> late_limits(const Formulated& formulated, const Values& values,
                                    Periods part = {});

struct Relaxed {
  Outcome outcome = Outcome::unfinished;
  Formulated formulated;
  std::unique_ptr<Lp> lp;
};

/// Solves a model's linear relaxation, and builds it anew until it lacks no line limit.
/// It begins from the memo's basis, if there is one, and leaves its own there.
Relaxed solve_with_limits(const std::function<Formulated()>& build, const StopSignal& stop,
                          BasisMemo* memo = nullptr);

/// Integer columns that count the units of about one size. They change no solution, but a branch on
/// one unit achieves little while another like it can step in, and a branch on their number does.
void add_class_counts(Formulated& formulated, const Problem& problem);

}  // namespace ucsolve
