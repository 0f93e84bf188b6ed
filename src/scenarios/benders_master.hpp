// The master problem: the first stage, with a column for each cluster's cost in each period.
#pragma once

#include "scenarios/second_stages.hpp"
#include "tree/working_lp.hpp"

namespace ucsolve {

/// Any solution of the whole has one of it that costs no more.
class BendersMaster {
 public:
  /// It adds to the first stage's model, and points into it.
  BendersMaster(FirstStage& first_stage, const SecondStages& second_stages);

  const Model& model() const { return model_; }
  void add_cuts(const Answer& answer);
  /// The linear relaxation, solved from the basis of the last. Null unless `outcome` is `solved`.
  std::unique_ptr<WorkingLp> relax(const StopSignal& stop, Outcome& outcome);
  /// That basis, for the model as it is now.
  WarmStart start() const;

 private:
  void add_cut(Expr at_least_zero);
  void bound_stretch(const ExprSeries& costs, const PeriodCuts& cuts, int first, int end);

  Model& model_;
  std::vector<ExprSeries> costs_;  // By cluster and period.
  WarmStart start_;
};

}  // namespace ucsolve
