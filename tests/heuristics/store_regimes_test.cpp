#include "solver/heuristics/store_regimes.hpp"

#include <gtest/gtest.h>

#include "solver/check/check.hpp"
#include "solver/decomposition/store_pricer.hpp"
#include "support/oracle.hpp"
#include "support/random_case.hpp"

namespace ucsolve::testing {
namespace {

// The plain model says whether the store has any schedule, in a market that takes and gives all.
TEST(StoreModes, AreWholeWheneverTheStoreHasASchedule) {
  int mended = 0;
  for (int seed = 0; seed < seeds(200); ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    const int periods = draw.whole(1, 10);
    Case input{.periods = periods, .load_mw = Series(periods, 1000)};
    input.shortage_cost_per_mwh = input.surplus_cost_per_mwh = Series(periods, 1);
    input.renewables = {
        {.name = "market", .min_mw = Series(periods, 0), .max_mw = Series(periods, 5000)}};
    Storage& store = input.storage.emplace_back(random_storage(draw, periods));
    store.name = "store";
    store.cyclic = false;
    for (StoragePeriod& limits : store.by_period) {
      limits.min_discharge_mw = limits.max_discharge_mw * draw.one_of({0, 0.4, 1});
      limits.min_charge_mw = limits.max_charge_mw * draw.one_of({0, 0.5});
    }
    if (!plain_optimum(input)) continue;
    const Problem problem = make_problem(input);
    Prices prices(periods);
    for (double& price : prices.of(Product::energy)) price = draw.real(-20, 60);
    const StorageSchedule mix = price_store(problem.stores[0], prices).schedule;
    Audit before;
    check_storage(input, store, mix, before);
    mended += before.violations.empty() ? 0 : 1;
    Audit after;
    check_storage(input, store, with_whole_regimes(problem.stores[0], mix), after);
    EXPECT_EQ(after.violations, std::vector<std::string>());
  }
  EXPECT_GT(mended, seeds(200) / 10);
}

TEST(StoreModes, GatherASmallFlowIntoFewerPeriodsAtTheLeastRate) {
  const StoragePeriod limits{
      .max_level_mwh = 1000, .min_discharge_mw = 30, .max_discharge_mw = 200};
  const Store store{{}, {.initial_level_mwh = 500, .by_period = std::vector(6, limits)}};
  const Series none(6, 0);
  const StorageSchedule whole =
      with_whole_regimes(store, {none, Series(6, 10), {490, 480, 470, 460, 450, 440}, none});
  EXPECT_EQ(std::ranges::count(whole.discharge, 30), 2);
  EXPECT_EQ(std::ranges::count(whole.discharge, 0), 4);
  EXPECT_EQ(whole.level.back(), 440);
}

}  // namespace
}  // namespace ucsolve::testing
