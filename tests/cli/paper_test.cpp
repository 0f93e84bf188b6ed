// export, generate, the second engine and the paper's experiments, through the command line.
#include "support/answers.hpp"
#include "support/program.hpp"
#include "support/random_case.hpp"
#include "ucsolve/export.hpp"
#include "ucsolve/generate.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve::testing {
namespace {

// One unit of each of the paper's types, for a few hours.
Case small_fleet(int periods) {
  Case input = paper_instance(6);
  std::erase_if(input.units, [](const Unit& unit) { return !unit.name.ends_with("-1"); });
  input.periods = periods;
  input.load_mw = {700, 620, 800, 1050, 1250, 1100, 850, 700};
  input.load_mw.resize(periods);
  input.capacity_margin.resize(periods);
  return input;
}

class Export : public Program {
 protected:
  void SetUp() override {
    Program::SetUp();
    if (run("command -v cbc") != 0) GTEST_SKIP() << "Skipped: the cbc program is not installed.";
  }

  // Cbc's preprocessing has false optima of its own.
  void expect_cbc_finds(const std::string& model, const std::optional<double>& optimum) {
    ASSERT_EQ(run("rm -f solution; cbc " + model + " preprocess off solve solution solution"), 0)
        << out;
    const std::string solution = contents(folder / "solution");
    if (!optimum) {
      EXPECT_TRUE(mentions(solution.substr(0, 30), "nfeasible")) << out;
      return;
    }
    const std::string head = "Optimal - objective value ";
    ASSERT_TRUE(solution.starts_with(head)) << solution.substr(0, 80) << out;
    EXPECT_NEAR(std::stod(solution.substr(head.size())), *optimum, cost_tolerance(*optimum));
  }
};

TEST_F(Export, StandAloneCbcFindsThePlainOptimum) {
  for (int seed = 0; seed < seeds(42); ++seed) {
    SCOPED_TRACE(seed);
    const Case input = seed % 3 == 0 ? random_case(seed, 3, 6) : rich_case(seed);
    const std::string model = seed % 2 == 0 ? "model.mps" : "model.lp";
    export_model(folder / model, input, whole_formulations[seed % whole_formulations.size()]);
    expect_cbc_finds(model, plain_optimum(input));
  }
}

TEST_F(Export, SoItDoesOnTheReferenceCases) {
  const fs::path small = fs::path(UCSOLVE_SOURCE_DIR).parent_path() / "shared/cases/small";
  if (!fs::exists(small)) GTEST_SKIP() << "Skipped: there is no folder of reference cases.";
  size_t count = 0;
  for (const fs::directory_entry& file : fs::directory_iterator(small)) {
    if (file.path().extension() != ".json") continue;
    SCOPED_TRACE(file.path());
    const Case input = read_case(file);
    const std::string model = ++count % 2 == 0 ? "model.mps" : "model.lp";
    export_model(folder / model, input, Formulation::tight);
    expect_cbc_finds(model, solve(input, {.gap = 0}).cost);
  }
}

TEST_F(Export, NamesStayText) {
  Case input = random_case(4, 3, 4);
  const std::vector<std::string> names{
      "a b",  "a_b", "a\nEnd\nENDATA", "=1+2, \"x\" <b>", "Энерго 風力", std::string(3000, 'x'),
      "unit5"};
  input.units.resize(names.size(), input.units.front());
  for (size_t g = 0; g < names.size(); ++g) input.units[g].name = names[g];
  input.shortage_cost_per_mwh.assign(input.periods, 1000);
  for (const std::string model : {"model.mps", "model.lp"}) {
    export_model(folder / model, input, Formulation::f1_x);
    const std::string text = contents(folder / model);
    EXPECT_TRUE(mentions(text, " on_a_b_t1 "));
    EXPECT_TRUE(mentions(text, R"(unit a_End_ENDATA is "a\nEnd\nENDATA")"));
    EXPECT_TRUE(mentions(text, R"(unit unit5_5 is "\u042d)"));
    expect_cbc_finds(model, plain_optimum(input));
  }
}

// Cbc reads no section of user cuts, so the test makes them ordinary rows.
TEST_F(Export, UserCutsStandInTheirSectionAndKeepTheOptimum) {
  write_case(folder / "case.json", small_fleet(4));
  const std::optional<double> optimum = plain_optimum(small_fleet(4));
  for (const auto& [model, section] :
       {std::pair<std::string, std::string>{"m.mps", "\nUSERCUTS"}, {"m.lp", "\nUser Cuts"}}) {
    ASSERT_EQ(run("ucsolve export case.json --formulation f2-z --user-cuts -o " + model), 0) << err;
    EXPECT_FALSE(mentions(out, "\"user_cuts\": 0"));
    const std::string text = contents(folder / model);
    EXPECT_LT(text.find(section), text.find(" prop1_"));
    EXPECT_GT(text.find(section), text.find(" balance_t1"));
    edit(model, section, "");
    expect_cbc_finds(model, optimum);
  }
  EXPECT_EQ(run("ucsolve export case.json --user-cuts -o m.lp"), 2);
  EXPECT_TRUE(mentions(err, "tight has no user cuts"));
  EXPECT_EQ(run("ucsolve export case.json -o m.txt"), 2);
  EXPECT_TRUE(mentions(err, "m.txt: a model's name must end in .mps or .lp"));
}

TEST_F(Program, CbcTakesCutsInItsTreeAndCountsThem) {
  if (!has_engine(Engine::cbc)) GTEST_SKIP() << "Skipped: this build has no Cbc.";
  const Case input = small_fleet(8);
  write_case(folder / "small.json", input);
  const double optimum = solve(input, {.gap = 0}).cost.value();
  for (const std::string way : {"separation", "pool"}) {
    ASSERT_EQ(run("ucsolve solve small.json -o r.json --gap 0 --engine cbc --bare-engine "
                  "--formulation f1-x --cuts " +
                  way),
              0)
        << err;
    EXPECT_TRUE(mentions(out, "\ncuts    prop"));
    const Result result = read_result(folder / "r.json", input);
    EXPECT_NEAR(result.cost.value(), optimum, cost_tolerance(optimum));
    EXPECT_GT(result.search.value().nodes, 0);
    EXPECT_GT(result.search->cuts.size(), 1U);
  }
  EXPECT_EQ(run("ucsolve solve small.json --bare-engine"), 2);
}

TEST_F(Program, GeneratesRandomLoadsFromASeed) {
  std::string profile = "hour,flat,peaked\n";
  const Case network = read_case(folder / "case.json");
  for (int t = 0; t < network.periods; ++t)
    profile += std::to_string(t + 1) + ",1," + (t == 5 ? "20\n" : "19\n");
  write("profile.csv", profile);
  const std::string command = "ucsolve generate case.json --profile profile.csv:peaked --count 2 ";
  ASSERT_EQ(run(command + "-o a && " + command + "-o b && " + command + "--seed 2 -o c"), 0) << err;
  EXPECT_EQ(contents(folder / "a/02.json"), contents(folder / "b/02.json"));
  const Series usual = read_case(folder / "a/02.json").load_mw;
  EXPECT_NE(usual, read_case(folder / "a/01.json").load_mw);
  EXPECT_NE(usual, read_case(folder / "c/02.json").load_mw);
  double capacity = 0;
  for (const Unit& unit : network.units) capacity += unit.max_mw;
  EXPECT_NEAR(usual[5], 0.75 * capacity, 0.25 * capacity);
  EXPECT_NEAR(usual[0], 0.95 * usual[5], 0.002);
  EXPECT_NEAR(read_case(folder / "a/02-lower.json").load_mw[0], 0.9 * usual[0], 0.002);
  EXPECT_NEAR(read_case(folder / "a/02-higher.json").load_mw[0], std::min(capacity, 1.1 * usual[0]),
              0.002);
  EXPECT_EQ(run("ucsolve solve a/02.json"), 0);
  EXPECT_EQ(run("ucsolve generate case.json --profile profile.csv -o d"), 2);
  EXPECT_TRUE(mentions(err, "flat, peaked"));
}

TEST_F(Program, RerunsThePaperAndResumes) {
  const std::string command =
      "python3 -B '" UCSOLVE_SOURCE_DIR "/bench/paper/experiments.py' --program '" UCSOLVE_PROGRAM
      "' --out paper --instances 2 --engine highs --network none --experiments 1 3";
  ASSERT_EQ(run(command), 0) << err;
  EXPECT_TRUE(mentions(out, "840 (840)"));
  EXPECT_TRUE(mentions(out, "| 0.38"));
  EXPECT_TRUE(mentions(out, "Skipped: there is no network case"));
  ASSERT_EQ(run(command + " --time-limit 0.2"), 0) << err;
  EXPECT_FALSE(mentions(err, "bound"));
  EXPECT_TRUE(mentions(out, "(301.8)"));
}

}  // namespace
}  // namespace ucsolve::testing
