// What a new user sees after each of the usual mistakes, beginning from `ucsolve init`.
#include "support/program.hpp"

namespace ucsolve::testing {
namespace {

class Mistake : public Program {
 protected:
  void SetUp() override {
    Program::SetUp();
    ASSERT_EQ(run("ucsolve init fleet"), 0);
  }

  void expect_told(int status, const std::string& message) {
    EXPECT_EQ(run("ucsolve solve fleet --quiet --gap 0.05 -o result.json"), status);
    EXPECT_TRUE(mentions(out + err, message));
  }
};

TEST_F(Mistake, NoneAtAll) {
  expect_told(0, "status  optimal");
  EXPECT_EQ(err, "");
}

TEST_F(Mistake, MinimumAndMaximumSwapped) {
  edit("fleet/units.csv", "80,200", "200,80");
  expect_told(2, "fleet/units.csv, row 3 (Coal 2): min_mw 200 is above max_mw 80.\n");
}

TEST_F(Mistake, AMisspeltHeader) {
  edit("fleet/units.csv", "min_down_h", "min_dwon_h");
  expect_told(
      2,
      "fleet/units.csv: the column \"min_dwon_h\" is not known, but could be min_down_h. Add "
      "one of these lines to fleet/columns.csv:\n  units.csv,min_dwon_h,min_down_h,h\n");
}

TEST_F(Mistake, AMissingColumn) {
  edit("fleet/units.csv", "max_mw", "size");
  expect_told(2, "\n  units.csv,size,max_mw,MW\n");
  ASSERT_EQ(run("ucsolve init told --from fleet"), 0);
  EXPECT_TRUE(mentions(out, "the column \"size\" is not known"));
  EXPECT_EQ(run("echo units.csv,size,max_mw,MW >>told/columns.csv; ucsolve info told"), 0);
  EXPECT_TRUE(mentions(out, "max_mw, in MW (from columns.csv)\n"));
}

TEST_F(Mistake, ALetterInANumber) {
  edit("fleet/load.csv", "405", "4O5");
  expect_told(2, "fleet/load.csv, row 3: load_mw is \"4O5\", but must be a number.\n");
}

TEST_F(Mistake, AThousandsSeparatorWithoutQuotes) {
  edit("fleet/units.csv", "9000", "9,000");
  expect_told(2, "fleet/units.csv, row 2: it has 14 cells, but the header has 13.");
}

TEST_F(Mistake, ACopiedRowWithItsOldName) {
  edit("fleet/units.csv", "Coal 2", "Coal 1");
  expect_told(2, "fleet/units.csv, row 3 (Coal 1): the name is used twice; names must differ.\n");
}

TEST_F(Mistake, AnHourLeftOut) {
  edit("fleet/load.csv", "7,530,50\n", "");
  expect_told(2, "fleet/load.csv, row 8: \"8\" is not one period after the row before.");
}

TEST_F(Mistake, ASeriesThatIsTooShort) {
  edit("fleet/renewable_output.csv", "24,115\n", "");
  expect_told(2, "fleet/renewable_output.csv: it has 23 periods, but fleet/load.csv has 24.\n");
}

TEST_F(Mistake, AUnitWithNoCost) {
  edit("fleet/units.csv", "1100,38", ",");
  expect_told(2, "fleet/units.csv, row 4 (Gas): it has no cost; give cost_linear in $/MWh");
}

TEST_F(Mistake, OneTableInPlaceOfTheFolder) {
  EXPECT_EQ(run("ucsolve solve fleet/units.csv"), 2);
  EXPECT_EQ(err,
            "fleet/units.csv: one table is no case; give the folder that holds units.csv and "
            "load.csv.\n");
}

TEST_F(Mistake, AnInitialOutputOutsideTheLimits) {
  edit("fleet/units.csv", "24,190", "24,90");
  expect_told(0,
              "warning: fleet/units.csv, row 2 (Coal 1): the initial mw 90 is outside its limits "
              "of 120 to 300 MW.\n");
}

TEST_F(Mistake, AStartUpLimitBelowTheMinimum) {
  edit("fleet/units.csv", "name,count", "name,startup_limit_mw");
  expect_told(3,
              "warning: fleet/units.csv, row 5 (Peaker): startup_limit_mw 3 is below min_mw 10, so "
              "it can never start.\n");
}

TEST_F(Mistake, AUnitThatHasJustStoppedIsNeeded) {
  edit("fleet/units.csv", "4,3,150,3500,1100,38,off,10", "4,20,150,3500,1100,38,off,1");
  expect_told(3,
              "In period 10, the reserve spinning asks for 50 MW, but beside the load of 700 MW "
              "the units can hold at most 45 MW.\n"
              "          Gas (250 MW) must stay off until period 20: it stopped 1 h before period "
              "1, and its min_down_h is 20.\n");
  EXPECT_TRUE(
      mentions(contents(folder / "result.json"),
               R"({"rule": "load", "where": "", "period": 18, "mw": 90, "text": "In period 18)"));
}

TEST_F(Mistake, ResultsIntoTheCase) {
  for (const std::string output : {"--tables fleet", "--tables ./fleet/", "-o fleet/units.csv"}) {
    EXPECT_EQ(run("ucsolve solve fleet " + output), 2);
    EXPECT_TRUE(mentions(err, "the output would replace an input"));
  }
}

}  // namespace
}  // namespace ucsolve::testing
