#include "ucsolve/check.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "support/files.hpp"

namespace ucsolve::testing {
namespace {

// Half-hour periods. The coal unit ramps, stops and starts again; the wind takes up any change.
class Checker : public ::testing::Test {
 protected:
  std::string broken() const { return joined(check(input, schedule).violations); }

  Case input{.periods = 6,
             .period_minutes = 30,
             .load_mw = {100, 100, 100, 100, 100, 100},
             .units = {{.name = "coal",
                        .min_mw = 20,
                        .max_mw = 100,
                        .min_up_h = 1.5,
                        .min_down_h = 1,
                        .ramp_up_mw_per_h = 40,
                        .ramp_down_mw_per_h = 60,
                        .startup_limit_mw = 30,
                        .shutdown_limit_mw = 40,
                        .startup_cost = {{0.5, 100}, {1, 250}, {4, 900}},
                        .shutdown_cost = 7,
                        .cost = {{20, 400}, {60, 1000}, {100, 2000}},
                        .initial = {InitialState::on, 0.5, 50}}},
             .renewables = {{"wind", std::vector<double>(6, 0), std::vector<double>(6, 100)}}};
  Schedule schedule{{{{1, 1, 0, 0, 1, 1}, {70, 40, 0, 0, 20, 30}, {0, 0, 0, 0, 10, 10}}},
                    {{{30, 60, 100, 100, 80, 70}}}};
  Unit& coal = input.units[0];
  UnitSchedule& run = schedule.units[0];
};

TEST_F(Checker, PassesAScheduleAtItsLimitsAndAddsUpItsCost) {
  EXPECT_EQ(broken(), "");
  EXPECT_DOUBLE_EQ(check(input, schedule).cost, (1250 + 700 + 400 + 550) / 2.0 + 7 + 250);
}

TEST_F(Checker, FindsEachBrokenUnitRule) {
  const Unit good = coal;
  const auto with = [&](double Unit::*field, double value) {
    coal = good;
    coal.*field = value;
    return broken();
  };
  EXPECT_TRUE(
      mentions(with(&Unit::min_mw, 21), "coal, period 5: output is 20.0000 MW, below min_mw 21"));
  EXPECT_TRUE(
      mentions(with(&Unit::max_mw, 69), "period 1: output plus reserve is 70.0000 MW, but max_mw"));
  EXPECT_TRUE(mentions(with(&Unit::min_up_h, 1.6), "period 3: it stops after 1.5 h on"));
  EXPECT_TRUE(mentions(with(&Unit::min_down_h, 1.1), "period 5: it starts after 1 h off"));
  EXPECT_TRUE(mentions(with(&Unit::ramp_up_mw_per_h, 39.99), "period 1: the rise"));
  EXPECT_TRUE(mentions(broken(), "period 6: the rise in output, plus reserve, is 20.0000"));
  EXPECT_TRUE(mentions(with(&Unit::ramp_down_mw_per_h, 59.99), "period 2: the fall"));
  EXPECT_TRUE(mentions(with(&Unit::startup_limit_mw, 29.999), "startup_limit_mw allows"));
  EXPECT_TRUE(mentions(with(&Unit::shutdown_limit_mw, 39.999), "shutdown_limit_mw allows"));
  EXPECT_EQ(with(&Unit::shutdown_limit_mw, 39.99995), "");
  coal.must_run = true;
  EXPECT_TRUE(mentions(broken(), "period 3: it is off, but must_run is set"));
}

TEST_F(Checker, ReserveCountsAgainstTheShutDownLimit) {
  run.reserve[1] = 5;
  EXPECT_TRUE(mentions(broken(), "output plus reserve before the stop is 45.0000"));
  coal.shutdown_limit_with_reserve_mw = 45;
  EXPECT_EQ(broken(), "");
}

TEST_F(Checker, ReserveMayUseRampDownRoom) {
  input.reserve_uses_ramp_down = true;
  coal.ramp_up_mw_per_h = 42;
  run.reserve[0] = 1;
  EXPECT_TRUE(mentions(broken(), "period 2: the fall from output plus reserve is 31.0000"));
}

TEST_F(Checker, AFreeUnitOwesNothingToThePast) {
  coal.initial = {};
  coal.min_up_h = 9;
  EXPECT_EQ(broken(), "");
  run = {{0, 1, 1, 1, 1, 1}, {0, 20, 20, 20, 20, 20}, std::vector<double>(6, 0)};
  EXPECT_DOUBLE_EQ(check(input, schedule).cost, 5 * 200 + 900);
}

TEST_F(Checker, FindsEachBrokenSystemRule) {
  input.load_mw[0] = 100.002;
  input.reserves = {{"spinning", {0, 0, 0, 0, 10, 11}}};
  input.capacity_margin = {-1, 0.1, -1, -1, 0, 0};
  input.renewables[0].max_mw[3] = 99;
  for (const char* part :
       {"Period 1: output adds up to 100.0000", "Period 2: 100.0000 MW is online",
        "Period 4: wind gives", "Period 6: reserve adds up"}) {
    EXPECT_TRUE(mentions(broken(), part));
  }
  EXPECT_EQ(check(input, schedule).violations.size(), 4U);
}

TEST_F(Checker, FindsMalformedSchedules) {
  run.power[2] = 1;
  run.reserve[3] = 1;
  run.reserve[0] = -1;
  run.on[1] = 2;
  for (const char* part : {"period 3: output is 1.0000 MW, but being off",
                           "period 4: reserve is 1.0000", "reserve is negative", "on is 2"}) {
    EXPECT_TRUE(mentions(broken(), part));
  }
  run.power[0] = NAN;
  EXPECT_TRUE(mentions(broken(), "must hold 6 finite numbers"));
  schedule.units.clear();
  EXPECT_TRUE(mentions(broken(), "for each thing in the case"));
}

}  // namespace
}  // namespace ucsolve::testing
