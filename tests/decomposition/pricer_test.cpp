#include "decomposition/pricer.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "decomposition/block.hpp"
#include "support/oracle.hpp"
#include "support/random_case.hpp"
#include "support/unit_rules.hpp"

namespace ucsolve::testing {
namespace {

TEST(Pricer, AgreesWithAMilpOfTheSameUnit) {
  Pricer pricer;
  for (int seed = 0; seed < seeds(3000); ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    const Case input = lone_unit_case(draw, seed % 10 == 0 ? 16 : 8);
    const Plant plant = make_problem(input).plants[0];
    const Prices prices = random_prices(draw, input.periods);
    Commitment rule(draw.chance(0.3) ? input.periods : 0);
    for (auto& state : rule)
      state = static_cast<std::int8_t>(draw.chance(0.25) ? draw.whole(0, 1) : undecided);

    const double value = pricer.solve(plant, prices, rule);
    const std::optional<double> expected = plain_best_value(input, prices, rule);
    ASSERT_EQ(value < no_limit, expected.has_value());
    if (!expected) continue;
    ASSERT_NEAR(value, *expected, cost_tolerance(*expected));

    const Column column = make_column(plant, pricer.best());
    const Verdict verdict = check_alone(input, column.trajectory, column.reserve);
    ASSERT_EQ(verdict.violations, std::vector<std::string>());
    ASSERT_NEAR(std::accumulate(column.cost.begin(), column.cost.end(), 0.0), verdict.cost, 1e-6);
    ASSERT_NEAR(value_of(plant, column, prices), value, 1e-6);
  }
}

// Whatever weights the stretches get, the entries that carry them are real trajectories, with the
// cost and reserve that their parts had.
TEST(Blocks, CrossedTrajectoriesAreReal) {
  Pricer pricer;
  size_t crossed = 0;
  for (int seed = 0; seed < seeds(3000); ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    Case input = lone_unit_case(draw, 24);
    input.reserve_uses_ramp_down = seed % 3 == 0;
    const Plant plant = make_problem(input).plants[0];
    Prices prices = random_prices(draw, input.periods);
    Block block{{0}, {}, {}};
    for (int k = 0; k < 4 && pricer.solve(plant, prices) < no_limit; ++k) {
      block.entries.push_back({std::make_shared<const Column>(make_column(plant, pricer.best())), 0,
                               std::vector<Idleness>(input.periods, 1)});
      for (double& price : prices.of(Product::energy))
        price += draw.chance(0.3) ? draw.real(-30, 30) : 0;
    }
    if (block.entries.empty()) continue;
    std::vector<Stretch> stretches = find_stretches(plant, block);
    crossed += stretches.size() > 1 ? 1 : 0;
    Series expected = block.entries[0].column->trajectory.power;
    for (Stretch& stretch : stretches) {
      std::fill(expected.begin() + stretch.first, expected.begin() + stretch.end, 0);
      double left = 1;
      for (Alternative& way : stretch.alternatives) {
        way.weight =
            &way == &stretch.alternatives.back() ? left : left * draw.one_of({0, 0.3, 0.8});
        left -= way.weight;
        for (int t = stretch.first; t < stretch.end; ++t)
          expected[t] += way.weight * block.entries[way.entry].column->trajectory.power[t];
      }
    }
    recombine(block, stretches, 3);
    for (const Entry& entry : block.entries) {
      const Column afresh = make_column(plant, entry.column->trajectory);
      ASSERT_EQ(check_alone(input, afresh.trajectory, afresh.reserve).violations,
                std::vector<std::string>());
      for (int t = 0; t < input.periods; ++t) {
        ASSERT_NEAR(entry.column->cost[t], afresh.cost[t], 1e-6);
        ASSERT_NEAR(entry.column->reserve[t], afresh.reserve[t], 1e-6);
        expected[t] -= entry.weight * afresh.trajectory.power[t];
      }
    }
    for (const double missing : expected) ASSERT_NEAR(missing, 0, 1e-6);
  }
  EXPECT_GT(crossed, seeds(3000) / 10U);
}

}  // namespace
}  // namespace ucsolve::testing
