#include <gtest/gtest.h>

#include <utility>

#include "support/answers.hpp"
#include "support/files.hpp"
#include "support/random_case.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve::testing {
namespace {

Case one_unit(const Series& load) {
  Case input{.periods = static_cast<int>(load.size()), .load_mw = load};
  input.units.push_back(
      {.name = "Coal", .min_mw = 20, .max_mw = 100, .cost = {{20, 0}, {100, 800}}});
  return input;
}

void expect_reason(const Case& input, const std::string& rule, int period, double mw,
                   const std::string& text) {
  const Result result = solve(input);
  ASSERT_EQ(result.status, Status::infeasible);
  ASSERT_EQ(result.diagnosis.size(), 1U) << result_json(input, result);
  const Reason reason = parse_result(result_json(input, result), "result", input).diagnosis.at(0);
  EXPECT_EQ(reason.rule, rule);
  EXPECT_EQ(reason.period, period);
  EXPECT_NEAR(reason.mw, mw, 1e-3);
  EXPECT_TRUE(mentions(reason.text, text));
}

TEST(Diagnosis, OfOneUnit) {
  Case input = one_unit({50, 50, 50});
  Unit& unit = input.units[0];
  unit.min_down_h = 3;
  unit.commitment = {true, false, true};
  expect_reason(input, "unit", 3, 0,
                "Coal cannot keep its own rules in period 3: its commitment fixes it on, but");
  unit.commitment.clear();
  unit.must_run = true;
  unit.initial = {InitialState::off, 1};
  expect_reason(input, "unit", 1, 0,
                "must_run is set, but it stopped 1 h before period 1, and its min_down_h is 3.");
}

TEST(Diagnosis, OfOnePeriod) {
  Case input = one_unit({10, 50});
  input.units[0].must_run = true;
  expect_reason(input, "surplus", 1, 10,
                "at least 20 MW must be produced.\nCoal gives at least 20 MW: must_run is set.");
  input = one_unit({40, 70});
  input.units[0].must_run = true;
  input.units[0].ramp_up_mw_per_h = 15;
  input.units[0].initial = {InitialState::on, 9, 25};
  expect_reason(
      input, "load", 2, 15,
      "Coal (100 MW) can reach only 55 MW: it ramps up by 15 MW an hour from its initial 25 MW.");
  input = one_unit({40, 70});
  input.reserves = {{"spin", {0, 35}, {}}};
  expect_reason(input, "reserve", 2, 5,
                "the reserve spin asks for 35 MW, but beside the load of 70 MW the units can hold "
                "at most 30 MW");
  input.reserves.clear();
  input.capacity_margin = {0.5, 0.5};
  expect_reason(input, "capacity_margin", 2, 5,
                "asks for 105 MW online, but at most 100 MW can be");
}

TEST(Diagnosis, OfWhatOnlyTheLeastRelaxationShows) {
  Case input = one_unit({30, 80, 30, 30});
  input.units[0].ramp_down_mw_per_h = 0;
  input.units[0].must_run = true;
  expect_reason(input, "load", 2, 50,
                "In the schedule that breaks the rules least, in period 2 50 MW of load is not "
                "served.\nCoal (100 MW) gives only 30 MW, so that it can come down");

  input = one_unit({30, 80});
  input.buses = {{"north", {0, 0}}, {"south", std::exchange(input.load_mw, {})}};
  input.units[0].bus = "north";
  input.lines = {{"tie", "north", "south", 0.1, {60, 60}}};
  expect_reason(input, "line", 2, 20, "line tie carries 20 MW more than its limit.");

  input = one_unit({30});
  input.units.push_back(input.units[0]);
  input.units[1].name = "Gas";
  input.capacity_margin = {2.5};
  expect_reason(input, "capacity_margin", 1, 5,
                "5 MW less is online than capacity_margin asks for.\n");
}

TEST(Diagnosis, OfAStore) {
  Case input = one_unit({50, 50});
  input.storage = {{"Battery", 0, {2, {.max_level_mwh = 30, .max_charge_mw = 10}}, ""}};
  input.storage[0].by_period[1].min_level_mwh = 25;
  expect_reason(input, "storage", 2, 0,
                "Battery must hold at least 25 MWh, but at its full rate it can only reach 20 MWh");
  input.storage[0].by_period.assign(
      2, {.min_level_mwh = 3, .max_level_mwh = 5, .min_charge_mw = 8, .max_charge_mw = 10});
  expect_reason(input, "storage", 1, 0, "each of its rates is 0 or at least its min_charge_mw");
}

// A quick reason ends the search, so it must never be given for a case that has a schedule.
TEST(Diagnosis, ComesWithEveryInfeasibleCaseAndNoOther) {
  int infeasible = 0;
  for (int seed = 0; seed < seeds(150); ++seed) {
    SCOPED_TRACE(seed);
    Case input = seed % 2 == 0 ? random_case(seed, 2, 5) : rich_case(seed);
    input.shortage_cost_per_mwh.clear();
    Draw draw(seed);
    (input.buses.empty() ? input.load_mw
                         : input.buses.back().load_mw)[draw.whole(0, input.periods - 1)] *=
        draw.one_of({0.1, 0.5, 1.5, 3});
    const Result result = solve(input, {.gap = 1, .threads = 1});
    ASSERT_EQ(result.status == Status::infeasible, !plain_optimum(input));
    ASSERT_EQ(result.diagnosis.empty(), result.schedule.has_value());
    if (result.schedule) continue;
    ++infeasible;
    EXPECT_FALSE(mentions(result.diagnosis.front().text, "No one period"));
    for (const Reason& reason : result.diagnosis)
      EXPECT_FALSE(mentions(reason.text, ": .") || mentions(reason.text, ": ,") ||
                   mentions(reason.text, "since ."))
          << reason.text;
  }
  EXPECT_GT(infeasible, seeds(150) / 5);
}

}  // namespace
}  // namespace ucsolve::testing
