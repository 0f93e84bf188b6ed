// A model's linear relaxation that holds only the rows that matter at the moment.
#pragma once

#include <climits>

#include "engine/duality.hpp"
#include "engine/engine.hpp"

namespace ucsolve {

/// A basis by the model's own rows. A row whose slack is basic need not be in the LP.
using WarmStart = Basis;

class WorkingLp {
 public:
  /// Without a warm start, the first solve has every row.
  WorkingLp(Model model, const WarmStart& start, StopSignal stop);

  /// Solves with every row of the model in force. `infeasible` also means: not below `cutoff`.
  Outcome solve(double cutoff) { return solve(cutoff, INT_MAX); }
  /// Brings in broken rows only so many times, so the solution may still break some. Its objective
  /// is a bound all the same.
  Outcome solve(double cutoff, int most_passes);
  /// Later passes hardly move the objective: they chase one optimal point after another.
  static constexpr int few_passes = 2;
  /// False if the last solve left broken rows out.
  bool keeps_all_rows() const { return broken_.empty(); }

  void set_bounds(int column, double lower, double upper);
  void set_bounds(const Bounds& bounds);
  /// Adds rows to the model and to the LP.
  void add_cuts(std::vector<Constraint> cuts);
  /// Takes rows out of the LP that have had no dual in the last `age` solves, if there are enough.
  void retire_rows(int age);

  const Model& model() const { return model_; }
  const Bounds& bounds() const { return bounds_; }
  /// Worked out from the duals, so it is a bound whatever the engine's tolerances.
  double objective() const { return proven_.value; }
  const std::vector<double>& reduced_costs() const { return proven_.reduced_costs; }
  const Values& values() const { return values_; }
  /// These two describe the latest solve, and must be read before the LP is changed.
  WarmStart warm_start() const;
  const Lp& lp() const { return *lp_; }
  /// The model's row for each row of the LP.
  const std::vector<int>& active_rows() const { return active_; }
  /// A measure of the time spent that does not depend on the clock.
  double work() const { return work_; }

 private:
  void load();
  Outcome run(double cutoff);
  Outcome run_and_prove(double cutoff);
  void age_rows(const std::vector<double>& duals);
  void find_broken_rows();

  Model model_;
  StopSignal stop_;
  Bounds bounds_;
  std::unique_ptr<Lp> lp_;
  std::vector<int> active_;
  std::vector<int> broken_;
  std::vector<int> idle_solves_;  // For each of the model's rows: solves since it had a dual, or -1
                                  // if it is out.
  Values values_;
  DualBound proven_;
  double work_ = 0;
};

}  // namespace ucsolve
