// Benders decomposition: a master problem chooses the commitment, and learns its cost from cuts.
#pragma once

#include <set>

#include "scenarios/benders_master.hpp"
#include "tree/root.hpp"

namespace ucsolve {

class Benders {
 public:
  /// Builds the scenarios' models. It must not be used if the record ends meanwhile.
  Benders(const TwoStage& work, int most_clusters);

  /// Cuts until the master's linear relaxation is within this share of the whole's.
  Outcome relax(double tolerance);
  /// Branch and cut on the master. It is complete unless a second stage has integers. `infeasible`
  /// if no commitment serves every scenario.
  Outcome search();

  /// By unit and period: the states that anything cheaper than the record by its gap must have.
  std::vector<Commitment> settled_states() const;

 private:
  Outcome solve_master();
  std::optional<Answer> ask(Values point);

  const TwoStage& work_;
  Record& record_;
  FirstStage first_;
  SecondStages second_;
  std::optional<BendersMaster> master_;
  std::unique_ptr<WorkingLp> relaxed_;
  std::vector<int> integers_;
  std::vector<double> moves_;
  std::set<std::vector<Commitment>> tried_;
};

}  // namespace ucsolve
