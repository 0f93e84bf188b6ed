#include "support/program.hpp"

namespace ucsolve::testing {
namespace {

TEST_F(Program, SolvesAndChecks) {
  ASSERT_EQ(run("ucsolve solve case.json -o result.json"), 0) << err;
  EXPECT_TRUE(mentions(out, "status  optimal"));
  EXPECT_TRUE(mentions(err, "bound"));
  EXPECT_EQ(run("ucsolve check case.json result.json"), 0);
  EXPECT_TRUE(mentions(out, "keeps every rule"));
  EXPECT_EQ(run("ucsolve solve --quiet --gap=0.01 --threads 1 --engine highs --formulation tight "
                "case.json"),
            0);
  EXPECT_EQ(err, "");

  edit("result.json", "\"cost\": ", "\"cost\": 1");
  EXPECT_EQ(run("ucsolve check case.json result.json"), 1);
  EXPECT_TRUE(mentions(out, "The file's cost is"));
  edit("result.json", "\"power\": [", "\"power\": [1");
  EXPECT_EQ(run("ucsolve check case.json result.json"), 1);
  EXPECT_TRUE(mentions(out, "Period 1: output adds up to"));
}

TEST_F(Program, PrintsBoundsAsJson) {
  double weaker = 0;
  for (const std::string name : {"f1", "f1-x", "hull"}) {
    ASSERT_EQ(run("ucsolve bound case.json --formulation " + name), 0);
    ASSERT_TRUE(out.starts_with("{\"bound\": ") && out.ends_with("}\n"));
    EXPECT_GT(std::stod(out.substr(10)), weaker);
    weaker = std::stod(out.substr(10));
  }
}

TEST_F(Program, ConvertsAndPricesANetwork) {
  for (const char* name : {"three-bus.m", "three-bus-load.csv", "three-bus-units.csv"})
    fs::copy(example(name), folder / name);
  const std::string source =
      "three-bus.m --load-profile three-bus-load.csv --unit-table three-bus-units.csv "
      "--all-outages";
  ASSERT_EQ(run("ucsolve convert " + source + " -o grid.json && ucsolve info grid.json"), 0) << err;
  EXPECT_TRUE(mentions(out, "outages         3, and 0 skipped"));
  ASSERT_EQ(run("ucsolve solve grid.json --gap 0 --prices -o result.json && ucsolve check " +
                source + " result.json"),
            0)
      << err;
  for (const char* key : {"\"prices\"", "\"congestion_prices\"", "\"flow\""})
    EXPECT_TRUE(mentions(contents(folder / "result.json"), key));
  EXPECT_EQ(run("ucsolve convert grid.json"), 2);
}

TEST_F(Program, SaysWhereAPricedRuleIsBroken) {
  edit("case.json", "\"load_mw\": [", R"("shortage_cost_per_mwh": 3000, "load_mw": [1)");
  ASSERT_EQ(run("ucsolve solve case.json --hull-prices"), 0);
  for (const char* part :
       {"period 1: ", "MW of load is not served at system", "set by a penalty", "uplift"})
    EXPECT_TRUE(mentions(out, part));
}

TEST_F(Program, BadUsageIsStatusTwo) {
  for (const std::string line :
       {"", "fly case.json", "solve", "solve a b", "solve absent.json", "solve case.json --gap",
        "solve case.json --gap 1%%", "solve case.json --gap nan", "solve case.json --threads -1",
        "solve case.json --formulation hull", "solve case.json --fast",
        "solve case.json --engine other", "solve case.json -o absent/r.json",
        "solve case.json -o ./case.json", "bound case.json --gap 0", "check case.json case.json"}) {
    EXPECT_EQ(run("ucsolve " + line), 2) << line;
    EXPECT_EQ(out, "");
    EXPECT_NE(err, "");
  }
  EXPECT_EQ(run("ucsolve --help && ucsolve --version"), 0);
  EXPECT_TRUE(mentions(out, "--time-limit") && mentions(out, "HiGHS"));
}

TEST_F(Program, NoScheduleIsStatusThreeOrFour) {
  fs::copy(example("fleet-187.json"), folder / "large.json");
  EXPECT_EQ(run("ucsolve solve large.json --formulation f1 --time-limit 0 -o result.json"), 4);
  EXPECT_TRUE(mentions(contents(folder / "result.json"), R"("stopped_by": "time")"));
  edit("case.json", "\"load_mw\": [", "\"load_mw\": [99");
  EXPECT_EQ(run("ucsolve solve case.json -o result.json"), 3);
  EXPECT_TRUE(mentions(contents(folder / "result.json"), R"("status": "infeasible")"));
  EXPECT_EQ(run("ucsolve bound case.json --formulation hull"), 3);
}

TEST_F(Program, CtrlCWritesTheBestSchedule) {
  fs::copy(example("fleet-187.json"), folder / "large.json");
  // The first progress line with a gap has a schedule.
  EXPECT_EQ(run("ucsolve solve large.json --gap 0 -o result.json 2>log & "
                "while ! grep -qs % log && kill -0 $!; do sleep 0.02; done; kill -INT $!; wait $!"),
            0);
  EXPECT_TRUE(mentions(contents(folder / "result.json"), R"("stopped_by": "interrupt")"));
  EXPECT_EQ(run("ucsolve check large.json result.json"), 0);
}

TEST_F(Program, AFullDiskKeepsTheEarlierResult) {
  write("result.json", "earlier");
  EXPECT_EQ(run("(ulimit -f 1; ucsolve solve case.json --quiet -o result.json)"), 2);
  EXPECT_TRUE(mentions(err, "result.json: cannot be written"));
  EXPECT_EQ(contents(folder / "result.json"), "earlier");
}

}  // namespace
}  // namespace ucsolve::testing
