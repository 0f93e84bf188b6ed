#include "formats/reading.hpp"
#include "ucsolve/solve.hpp"

namespace ucsolve::testing {
namespace {

using Ucjl = Reading;

constexpr const char* half_hourly = R"x({
  "Parameters": {"Version": "0.4", "Time horizon (h)": 1, "Time step (min)": 30},
  "Buses": {"z": {"Load (MW)": [60, 80]}, "a": {"Load (MW)": 0}},
  "Reserves": {"up": {"Type": "Spinning", "Amount (MW)": 5, "Shortfall penalty ($/MW)": 7}},
  "Generators": {
    "coal": {"Bus": "a", "Type": "thermal", "Production cost curve (MW)": [10, 50, 70, 100], "Production cost curve ($)": [100, 500, 700, 1300],
             "Ramp up limit (MW)": 20, "Ramp down limit (MW)": 15, "Shutdown limit (MW)": 18, "Startup delays (h)": [1, 2],
             "Startup costs ($)": [30, 40], "Initial status (h)": -3, "Initial power (MW)": 0, "Reserve eligibility": ["up"]},
    "sun": {"Bus": "z", "Type": "Profiled", "Maximum power (MW)": [0, 4], "Cost ($/MW)": 1}},
  "Transmission lines": {"l": {"Source bus": "a", "Target bus": "z", "Susceptance (S)": 4, "Normal flow limit (MW)": 500}},
  "Contingencies": {"c": {"Affected lines": ["l"]}}})x";

TEST_F(Ucjl, AmountsAreForOneStepAndRampsHoldInStartsAndStops) {
  const Case input = read(half_hourly);
  EXPECT_EQ(input.buses.at(0).name, "z");
  const Unit& coal = input.units.at(0);
  EXPECT_EQ(coal.ramp_up_mw_per_h, 40);
  EXPECT_EQ(coal.startup_limit_mw, 30);
  EXPECT_EQ(coal.initial.startup_limit_mw, 1e6);
  EXPECT_EQ(coal.shutdown_limit_mw, 18);
  EXPECT_EQ(coal.shutdown_limit_with_reserve_mw, 25);
  EXPECT_TRUE(mentions(all_warnings(), "outages that would split the grid are skipped (1): l."));
  // 60 and 76 MW, a cold start, 4 MW of sun, and 1 MW of reserve that the ramp leaves no room for.
  EXPECT_NEAR(solve(input, {.gap = 0}).cost.value(), 600 + 820 + 40 + 4 + 7, 1e-6);
}

TEST_F(Ucjl, EveryRepairIsAWarning) {
  std::string text = with(with(half_hourly, "700, 1300", "600, 1200"), "[1, 2]", "[2, 2]");
  text = with(with(text, "[30, 40]", "[30, 20]"), "\"Shutdown limit",
              "\"Startup limit (MW)\": 3, \"Shutdown limit");
  const Unit coal = read(text + "}").units.at(0);
  EXPECT_EQ(coal.cost.back(), (CostPoint{100, 2 * 1300}));
  EXPECT_EQ(coal.startup_cost, (std::vector<StartupCost>{{2, 30}, {2.5, 30}}));
  EXPECT_EQ(coal.startup_limit_mw, 10);
  for (const char* part : {"is not convex", "do not rise", "a cost is raised",
                           "is below the minimum output", "after the end of the JSON"}) {
    EXPECT_TRUE(mentions(all_warnings(), part));
  }
}

TEST_F(Ucjl, ARestartBeforeTheFirstDelayIsCold) {
  EXPECT_EQ(read(with(half_hourly, "[1, 2]", "[2, 3]")).units.at(0).startup_cost,
            (std::vector<StartupCost>{{0, 40}, {2, 30}, {3, 40}}));
}

TEST_F(Ucjl, WhereTheMinimumChangesRampsAreOnTotalOutput) {
  const Unit coal = read(with(half_hourly, "[10, 50,", "[[10, 20], 50,")).units.at(0);
  EXPECT_EQ(coal.by_period.at(1).min_mw, 20);
  EXPECT_EQ(coal.by_period.at(1).startup_limit_mw, 1e6);
  EXPECT_EQ(coal.by_period.at(0).shutdown_limit_with_reserve_mw, 18);
}

TEST_F(Ucjl, WithoutAVersionEveryUnitGivesReserve) {
  std::string text = with(half_hourly, R"("Version": "0.4", )", "");
  text =
      with(text, R"x("up": {"Type": "Spinning", "Amount (MW)": 5, "Shortfall penalty ($/MW)": 7})x",
           R"x("Spinning (MW)": 3)x");
  const Case input = read(text);
  EXPECT_EQ(input.units.at(0).reserves, std::vector<std::string>{"spinning"});
  EXPECT_FALSE(input.reserves.at(0).shortfall_cost_per_mwh);
}

TEST_F(Ucjl, RefusesByNameWhatItCannotHonour) {
  const std::vector<std::array<std::string, 3>> mistakes{
      {"0.4", "0.5", "Version is 0.5, but only versions 0.2 to 0.4"},
      {"Spinning", "flexiramp", "reserve \"up\": Type is flexiramp"},
      {"-3,", "-0.25,", "not a whole number of time steps"},
      {"-3,", "0,", "Initial status (h) is 0"},
      {"\"Ramp up", R"("Must run?": [true, false], "Ramp up)",
       "Must run? changes from period to period"},
      {"[\"l\"]", "[]", "only outages of lines"},
      {"[\"up\"]", "[\"down\"]", "the reserve \"down\" is not among"},
      {R"("Bus": "z")", R"("Bus": "y")", "bus \"y\" is not among the buses"},
  };
  for (const auto& [from, to, message] : mistakes)
    EXPECT_TRUE(mentions(refusal(with(half_hourly, from, to)), message));
}

}  // namespace
}  // namespace ucsolve::testing
