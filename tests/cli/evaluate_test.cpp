#include "support/program.hpp"

namespace ucsolve::testing {
namespace {

class Evaluate : public Program {
 protected:
  // Coal serves 100 MW at 20 $/MWh. Gas costs 500 to start, and serves 60 more at 50.
  void write_day(const std::string& file, const std::string& more) {
    write(file,
          R"({"format": "ucsolve-case", "version": 2, "periods": 1, "load_mw": [90], "units": [
      {"name": "coal", "min_mw": 0, "max_mw": 100, "cost": {"linear": 20}, "initial": "free"},
      {"name": "gas", "min_mw": 0, "max_mw": 60, "cost": {"linear": 50}, "startup_cost": 500,
       "initial": {"on": false, "hours": 4}}])" +
              more + "}");
  }

  void SetUp() override {
    Program::SetUp();
    const std::string scenarios = R"(, "scenarios": [
      {"name": "mild", "probability": 0.75, "load_mw": [80]},
      {"name": "cold", "probability": 0.25, "load_mw": [140]}])";
    write_day("day.json", "");
    write_day("hard.json", scenarios);
    write_day("priced.json", scenarios + R"(, "shortage_cost_per_mwh": 1000)");
    ASSERT_EQ(run("ucsolve solve day.json -o plan.json"), 0) << err;
  }
};

TEST_F(Evaluate, GivesEachScenariosCostAndShortage) {
  ASSERT_EQ(run("ucsolve evaluate priced.json plan.json -o tried.json --report tried.html"), 0)
      << err;
  for (const char* part : {"cost    11,700.00 expected", "from 1,600.00 (mild) to 42,000.00 (cold)",
                           "10.0 MWh expected, and at most 40.0 MWh (cold)"})
    EXPECT_TRUE(mentions(out, part));
  EXPECT_EQ(err, "");
  EXPECT_TRUE(mentions(contents(folder / "tried.html"), "<h3>Load not served</h3>"));
  EXPECT_EQ(run("ucsolve check priced.json tried.json"), 0) << out;
  EXPECT_EQ(run("ucsolve evaluate day.json tried.json"), 0) << err;
  EXPECT_TRUE(mentions(out, "cost    1,800.00\n"));
}

TEST_F(Evaluate, NamesTheScenarioThatCannotBeServed) {
  EXPECT_EQ(run("ucsolve evaluate hard.json plan.json -o tried.json"), 3) << err;
  EXPECT_TRUE(mentions(out, "Scenario cold: "));
  EXPECT_TRUE(mentions(out, "no schedule in 1 of 2 scenarios, with a probability of 25%"));
  EXPECT_EQ(run("ucsolve report hard.json tried.json"), 0) << err;
}

TEST_F(Evaluate, RefusesACommitmentOfAnotherCase) {
  EXPECT_EQ(run("ucsolve evaluate day.json plan.json -o plan.json"), 2);
  EXPECT_EQ(run("ucsolve evaluate day.json plan.json --workers 2"), 2);
  EXPECT_TRUE(mentions(err, "Python package"));
  edit("plan.json", "\"gas\"", "\"oil\"");
  EXPECT_EQ(run("ucsolve evaluate day.json plan.json"), 2);
  EXPECT_TRUE(mentions(err, "plan.json: it lacks the case's unit gas."));
  edit("plan.json", "\"on\": [", "\"on\": [1, ");
  EXPECT_EQ(run("ucsolve evaluate day.json plan.json"), 2);
  EXPECT_TRUE(
      mentions(err, "plan.json: the commitment of coal has 2 periods, but the case has 1."));
}

TEST_F(Evaluate, SolveComparesOnRequest) {
  ASSERT_EQ(run("ucsolve solve priced.json --compare --gap 0"), 0) << err;
  for (const char* part : {"cost    2,700.00 expected", "the mean costs 11,700.00",
                           "foresight the cost is 2,325.00, which is 375.00 less"})
    EXPECT_TRUE(mentions(out, part));
  EXPECT_EQ(run("ucsolve solve day.json --compare"), 2);
}

}  // namespace
}  // namespace ucsolve::testing
