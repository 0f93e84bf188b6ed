// Benders decomposition: a master problem chooses the commitment, and learns its cost from cuts.
#pragma once

#include <set>

#include "scenarios/benders_master.hpp"

namespace ucsolve {

/// A step is `unfinished` after a stop, in numerical trouble, and where it gives way; `infeasible` if
/// no commitment serves every scenario.
class Benders {
 public:
  /// Builds the scenarios' models. It must not be used if the record ends meanwhile. Where cuts gain
  /// too little, it gives way to an extensive form that has at most so many columns.
  Benders(const TwoStage& work, int most_clusters, double small_extensive_columns);

  /// Cuts until the master's linear relaxation is within this share of the whole's. If it `rounds`,
  /// it also offers the record commitments that are near to that relaxation.
  Outcome relax(double tolerance, bool rounds);
  /// Branch and cut on the master. It is complete unless a second stage has integers.
  Outcome search();

  /// By unit and period: the states that anything cheaper than the record by its gap must have.
  std::vector<Commitment> settled_states();

 private:
  Outcome learn(std::span<const Answer> answers);
  std::optional<Answer> ask(Values point);
  std::optional<Values> rounded(double to_beat);
  Values all_on() const;

  const TwoStage& work_;
  Record& record_;
  FirstStage first_;
  SecondStages second_;
  std::unique_ptr<BendersMaster> master_;
  bool gives_way_ = false;
  std::vector<int> integers_;
  std::vector<double> moves_;
  std::set<std::vector<Commitment>> tried_;
};

}  // namespace ucsolve
