#include "ucsolve/roll.hpp"

#include "support/answers.hpp"
#include "support/program.hpp"
#include "support/random_case.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve::testing {
namespace {

TEST(Roll, WindowsOfEveryLengthPassTheWholeCheckOrGiveADiagnosis) {
  int finished = 0;
  int stopped = 0;
  for (int seed = 0; seed < seeds(60); ++seed) {
    const Case input = seed % 3 == 0 ? random_case(seed, 3, 6) : rich_case(seed);
    const double hours = input.period_minutes / 60;
    const std::optional<double> optimum = plain_optimum(input);
    for (int window = 1; window <= input.periods; ++window) {
      const int step = 1 + seed % window;
      SCOPED_TRACE(::testing::Message()
                   << "seed " << seed << ", window " << window << ", step " << step);
      const bool is_whole = window == input.periods;
      const auto [result, done] =
          roll(input, {window * hours, step * hours}, {.gap = is_whole ? 0 : 0.01, .threads = 1});
      if (is_whole) ASSERT_EQ(result.schedule.has_value(), optimum.has_value());
      if (!result.schedule) {
        ++stopped;
        ASSERT_FALSE(result.diagnosis.empty());
        EXPECT_GT(result.diagnosis.front().period, done);
        EXPECT_EQ(result.status, done == 0 ? Status::infeasible : Status::unknown);
        if (done == 0) EXPECT_FALSE(optimum);
        continue;
      }
      ++finished;
      expect_checked(input, result);
      EXPECT_EQ(result.status, Status::feasible);
      EXPECT_EQ(result.bound.has_value(), is_whole);
      EXPECT_GE(result.cost.value(), optimum.value() - cost_tolerance(*optimum));
      if (is_whole) EXPECT_NEAR(*result.cost, *optimum, cost_tolerance(*optimum));
    }
  }
  EXPECT_GT(finished, stopped);
}

// The unit holds 30 MW of reserve on top of 20, so it may neither stop nor fall far.
TEST(Roll, ReserveCrossesTheSeam) {
  Case input{.periods = 2,
             .load_mw = {20, 20},
             .reserves = {{"spin", {30, 0}, {}}},
             .renewables = {{"wind", {0, 0}, {0, 20}, {}, ""}}};
  input.units.push_back({.name = "gas",
                         .min_mw = 5,
                         .max_mw = 60,
                         .ramp_down_mw_per_h = 35,
                         .shutdown_limit_mw = 25,
                         .cost = {{5, 50}, {60, 600}}});
  EXPECT_EQ(roll(input, {1, 1}).result.schedule.value().units[0].power, (Series{20, 5}));
  input.reserve_uses_ramp_down = true;
  EXPECT_EQ(roll(input, {1, 1}).result.schedule.value().units[0].power, (Series{20, 15}));
  EXPECT_THROW(roll(input, {1.5, 1}), InputError);
  EXPECT_THROW(roll(input, {1, 2}), InputError);
}

using RollJournal = WithFolder;

TEST_F(RollJournal, AnInterruptedRunResumes) {
  const Case input = large_case(3, 12, 24);
  std::vector<bool> resumed;
  const Rolling rolling{8, 4, folder / "journal",
                        [&](const WindowReport& window) { resumed.push_back(window.resumed); }};
  Options options{
      .gap = 1e-3, .threads = 1, .prices = Pricing::fixed_commitment, .interrupted = [&] {
        return resumed.size() >= 2;
      }};
  const Rolled first = roll(input, rolling, options);
  EXPECT_EQ(first.result.stopped_by, StoppedBy::interrupt);
  EXPECT_EQ(first.periods_done, 8);
  resumed.clear();
  options.interrupted = {};
  const Result result = roll(input, rolling, options).result;
  EXPECT_EQ(resumed, (std::vector{true, true, false, false, false}));
  EXPECT_EQ(result.cost, roll(input, {8, 4}, options).result.cost);
  EXPECT_EQ(result.prices.value().bus.at(0).size(), 24U);
}

TEST_F(Program, AFailedWindowKeepsWhatWasDone) {
  const std::string command = "ucsolve roll fleet --window 8 --step 4 -o year.json";
  ASSERT_EQ(run("ucsolve init fleet"), 0);
  edit("fleet/load.csv", "19,835", "19,8350");
  EXPECT_EQ(run(command), 4);
  EXPECT_TRUE(mentions(out, "In period 19, the load is 8,350 MW"));
  EXPECT_TRUE(mentions(out, "periods 1 to 12; they are in year.json.windows"));
  EXPECT_EQ(run("cd year.json.windows; ucsolve check done-case.json done-result.json"), 0);
  edit("fleet/load.csv", "19,8350", "19,835");
  ASSERT_EQ(run(command + " --report year.html && ucsolve check fleet year.json"), 0) << out << err;
  EXPECT_FALSE(fs::exists(folder / "year.json.windows"));
  EXPECT_TRUE(mentions(contents(folder / "year.json"), R"("bound": null)"));
}

}  // namespace
}  // namespace ucsolve::testing
