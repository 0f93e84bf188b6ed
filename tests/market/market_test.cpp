#include <gtest/gtest.h>

#include <numeric>

#include "support/oracle.hpp"
#include "support/random_case.hpp"
#include "ucsolve/solve.hpp"

namespace ucsolve::testing {
namespace {

// The cost is convex in the amount, so the price lies between its slopes on the two sides.
void expect_between_slopes(const Case& input, double& amount, double price, double cost) {
  constexpr double step = 0.05;
  const double usual = amount;
  for (const double sign : {1.0, -1.0}) {
    amount = usual + sign * step;
    const std::optional<double> moved = amount * usual > 0 ? plain_optimum(input) : std::nullopt;
    if (moved) EXPECT_GE(*moved - cost, sign * step * price * input.period_minutes / 60 - 1e-3);
  }
  amount = usual;
}

TEST(Prices, AgreeWithFiniteDifferencesOfTheCost) {
  int priced = 0;
  for (int seed = 0; seed < seeds(120); ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    Case input = rich_case(seed);
    input.capacity_margin.clear();
    for (Storage& store : input.storage) {
      for (StoragePeriod& period : store.by_period)
        period = {0, 60, 0, 25, 0, 20, 0.9, 0.9, 0, 1, 1, true};
    }
    const Result result =
        solve(input, {.gap = 0.01, .threads = 1, .prices = Pricing::fixed_commitment});
    if (!result.schedule) continue;
    ++priced;
    for (size_t g = 0; g < input.units.size(); ++g) {
      input.units[g].commitment.clear();
      for (const int on : result.schedule->units[g].on)
        input.units[g].commitment.emplace_back(on == 1);
    }
    const double cost = plain_optimum(input).value();
    ASSERT_NEAR(result.cost.value(), cost, cost_tolerance(cost));
    const int t = draw.whole(0, input.periods - 1);
    const int bus =
        input.buses.empty() ? 0 : draw.whole(0, static_cast<int>(input.buses.size()) - 1);
    expect_between_slopes(input,
                          (input.buses.empty() ? input.load_mw : input.buses[bus].load_mw)[t],
                          result.prices.value().bus[bus][t], cost);
    for (size_t r = 0; r < input.reserves.size(); ++r)
      expect_between_slopes(input, input.reserves[r].mw[t], result.prices->reserve[r][t], cost);
  }
  EXPECT_GT(priced, seeds(120) / 4);
}

TEST(Prices, SplitIntoEnergyAndCongestionAndFlagPenalties) {
  const Case input{.periods = 2,
                   .period_minutes = 15,
                   .units = {{.name = "cheap",
                              .max_mw = 100,
                              .must_run = true,
                              .cost = {{0, 0}, {100, 1000}},
                              .bus = "a"},
                             {.name = "dear",
                              .max_mw = 10,
                              .must_run = true,
                              .cost = {{0, 0}, {10, 400}},
                              .bus = "b"}},
                   .shortage_cost_per_mwh = {900, 900},
                   .buses = {{"a", {1, 1}}, {"b", {25, 45}}},
                   .lines = {{"ab", "a", "b", 0.1, {20, 20}}}};
  const Result result = solve(input, {.gap = 0, .prices = Pricing::fixed_commitment});
  const MarketPrices& prices = result.prices.value();
  EXPECT_EQ(prices.bus, (Table{{10, 10}, {40, 900}}));
  EXPECT_EQ(prices.energy, (Table{{10, 10}, {10, 10}}));
  EXPECT_EQ(prices.set_by_penalty, (Table{{0, 0}, {0, 1}}));
  EXPECT_NEAR(result.flows.at(0).at(1), 20, 1e-9);
  ASSERT_EQ(result.penalties.size(), 1U);
  EXPECT_EQ(result.penalties[0].where, "b");
  EXPECT_EQ(result.penalties[0].period, 2);
  EXPECT_NEAR(result.penalties[0].cost, 15 * 900 / 4.0, 1e-6);
}

// With nothing but units and a load, the uplift is all that parts the cost from the convex-hull
// bound.
TEST(Prices, ConvexHullUpliftAddsUpToTheDualityGap) {
  for (int seed = 0; seed < seeds(40); ++seed) {
    SCOPED_TRACE(seed);
    Case input = random_case(seed, 3, 6);
    input.reserves.clear();
    input.capacity_margin.clear();
    input.renewables.clear();
    const Result result = solve(input, {.gap = 0.01, .threads = 1, .prices = Pricing::convex_hull});
    if (!result.schedule) continue;
    const std::vector<double>& uplift = result.prices.value().uplift;
    EXPECT_NEAR(std::accumulate(uplift.begin(), uplift.end(), 0.0),
                result.cost.value() - relaxation_bound(input, Formulation::automatic).value(),
                cost_tolerance(*result.cost));
  }
}

}  // namespace
}  // namespace ucsolve::testing
