#pragma once

#include <string>
#include <vector>

#include "ucsolve/case.hpp"
#include "ucsolve/result.hpp"

namespace ucsolve {

struct Verdict {
  /// One sentence for each broken rule; empty when the schedule is allowed.
  std::vector<std::string> violations;
  /// With the penalties.
  double cost = 0;
  Table flows;
  std::vector<Penalty> penalties;
  /// What a reader of the result should know, although it breaks no rule.
  std::vector<std::string> notes;
  /// By limit and block: the sum of its terms.
  Table limits;
};

/// Tests every rule of the case, to 0.0001 MW for a unit and 0.001 MW for the system, and adds up
/// the cost. For a very small or very large case, those tolerances follow its size. Throws
/// InputError if the case is not valid.
Verdict check(const Case& input, const Schedule& schedule);

/// The same for a result's schedule, and a test of the cost and the bound that it claims. Throws
/// InputError if it has no schedule.
Verdict check_result(const Case& input, const Result& result);

}  // namespace ucsolve
