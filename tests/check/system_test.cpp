#include <gtest/gtest.h>

#include "support/files.hpp"
#include "ucsolve/check.hpp"

namespace ucsolve::testing {
namespace {

// 40 MW cross two equal lines, to a load, a flexible load and a store.
class SystemChecker : public ::testing::Test {
 protected:
  std::string broken() const { return joined(check(input, schedule).violations); }

  Case input{.periods = 1,
             .period_minutes = 30,
             .reserves = {{"fast", {3}, {}}, {"slow", {4}, {}}},
             .units = {{.name = "g", .max_mw = 50, .cost = {{0, 0}, {50, 500}}, .bus = "a"}},
             .flexible_loads = {{"smelter", {5}, {20}, "b"}},
             .storage = {{"pond", 10, {{0, 20, 4, 10, 0, 10, 0.8, 1, 0.1, 2, 0, false}}, "b"}},
             .buses = {{"a", {0}}, {"b", {25}}},
             .lines = {{"one", "a", "b", 0.1, {20}}, {"two", "a", "b", 0.1}}};
  Schedule schedule{{{{1}, {40}, {7}, {{3}, {4}}}}, {}, {{{5}}}, {{{10}, {0}, {13}}}, {}};
};

TEST_F(SystemChecker, PassesAndAddsUpTheCost) {
  EXPECT_EQ(broken(), "");
  EXPECT_DOUBLE_EQ(check(input, schedule).cost, (400 - 100 + 20) / 2.0);
}

TEST_F(SystemChecker, LimitsAreHardUnlessPriced) {
  input.outages = {"two"};
  input.reserves[1].mw = {6};
  schedule.units[0].power = {38};
  schedule.shortage = {{0}, {2}};
  for (const char* part : {"line one carries 38.0000 MW after the loss of two",
                           "but slow asks for 6", "b is short of 2.0000"})
    EXPECT_TRUE(mentions(broken(), part));
  input.lines[0].overload_cost_per_mwh = {100};
  input.reserves[1].shortfall_cost_per_mwh = 10;
  input.shortage_cost_per_mwh = {1000};
  EXPECT_EQ(broken(), "");
  EXPECT_NEAR(check(input, schedule).cost, (380 - 100 + 20 + 1800 + 20 + 2000) / 2.0, 1e-9);
  EXPECT_EQ(check(input, schedule).penalties.size(), 3U);
}

TEST_F(SystemChecker, FindsEachBrokenRule) {
  input.units[0].reserves = {"fast"};
  input.units[0].commitment = {false};
  input.flexible_loads[0].max_mw = {4};
  schedule.units[0].reserve = {6};
  schedule.storage[0] = {{3}, {1}, {21}};
  input.lines.clear();
  for (const char* part :
       {"not eligible", "against its commitment", "smelter takes 5.0000",
        "the sum of its reserves is 7", "the charge is 3.0000", "the level is 21.0000, outside",
        "at once", "its rates and loss leave 9.7", "on the island of bus b"}) {
    EXPECT_TRUE(mentions(broken(), part));
  }
}

}  // namespace
}  // namespace ucsolve::testing
