#include "solve/branch_and_price.hpp"
#include "support/answers.hpp"
#include "support/random_case.hpp"

namespace ucsolve::testing {
namespace {

// It begins with no schedule, so that a side which is wrongly dropped loses the optimum.
TEST(BranchAndPrice, RaisesTheBoundButNeverPastTheOptimum) {
  int raised = 0;
  for (int seed = 0; seed < seeds(120); ++seed) {
    SCOPED_TRACE(seed);
    const Case input =
        seed % 3 == 0 ? rich_case(300'000 + seed) : random_case(300'000 + seed, 3, 6);
    const std::optional<double> optimum = plain_optimum(input);
    if (!optimum) continue;
    Record record(input, 0);
    record.connect(1);
    Master master(record.problem(), 1);
    if (master.converge({.relative_tolerance = 1e-7, .most_rounds = 500}) != Convergence::reached)
      continue;
    branch_and_price(master, record, 300);
    ASSERT_LE(record.bound(), *optimum + cost_tolerance(*optimum));
    ASSERT_GE(record.cost(), *optimum - cost_tolerance(*optimum));
    raised += record.bound() > master.bound() + cost_tolerance(*optimum) ? 1 : 0;
  }
  EXPECT_GT(raised, seeds(120) / 5);
}

}  // namespace
}  // namespace ucsolve::testing
