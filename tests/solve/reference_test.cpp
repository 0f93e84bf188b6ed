#include <gtest/gtest.h>

#include "support/answers.hpp"
#include "support/files.hpp"
#include "support/random_case.hpp"
#include "ucsolve/generate.hpp"
#include "ucsolve/io.hpp"
#include "ucsolve/solve.hpp"

namespace ucsolve::testing {
namespace {

class Reference : public WithReferenceCases {
 protected:
  void expect_consistent(const std::string& folder, const Row& row, double gap,
                         const std::string& ending = ".json") const {
    SCOPED_TRACE(row.at("case"));
    const Result result =
        solve(read_case(shared / "cases" / folder / (row.at("case") + ending)), {.gap = gap});
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_LE(result.bound.value(), std::stod(row.at("cost")) * (1 + 1e-6));
    EXPECT_GE(result.cost.value(), std::stod(row.at("bound")) * (1 - 1e-6));
  }
};

// Each case takes one formulation in seven, in turn. A test scale of 7 gives it all of them.
TEST_F(Reference, SmallCasesInEveryFormulationOnEveryEngine) {
  size_t turn = 0;
  for (const Row& row : table("cases/small/optima.csv")) {
    SCOPED_TRACE(row.at("case"));
    const Case input = read_case(shared / "cases/small" / (row.at("case") + ".json"));
    const auto optimum =
        row.at("cost") == "infeasible" ? std::nullopt : std::optional(std::stod(row.at("cost")));
    expect_optimum(input, {.gap = 0, .threads = 1}, optimum);
    for (int count = 0; count < std::min(7, seeds(1)); ++count) {
      const Formulation formulation = whole_formulations[turn++ % whole_formulations.size()];
      SCOPED_TRACE(name_of(formulation));
      for (const Engine engine : engines())
        expect_optimum(
            input, {.gap = 0, .threads = 1, .formulation = formulation, .engine = engine}, optimum);
    }
  }
}

TEST_F(Reference, Kazarlis) {
  for (const Formulation formulation : {Formulation::automatic, Formulation::tight}) {
    const Result result =
        solve(read_case(shared / "cases/kazarlis-10.json"), {.gap = 0, .formulation = formulation});
    EXPECT_NEAR(result.cost.value(), 563'937.82, 0.005);
  }
}

TEST_F(Reference, GeneratedInstancesHaveThePapersGaps) {
  const std::vector<Row> known = table("reference/ostrowski.csv");
  int compared = 0;
  for (const Row& row : table(fs::path(UCSOLVE_SOURCE_DIR) / "bench/paper/printed.csv")) {
    if (row.at("experiment") != "1" && row.at("experiment") != "2") continue;
    std::string name = row.at("formulation");
    SCOPED_TRACE(row.at("instance") + " " + name);
    const int number = std::stoi(row.at("instance"));
    const double bound = relaxation_bound(paper_instance(number), formulation_named(name)).value();
    const double hundredths =
        std::round(1e4 * (1 - bound / std::stod(known[number - 1].at("cost"))));
    std::erase(name, '-');
    const auto computed = known[number - 1].find("lp_" + name);
    const bool reconstructed = computed == known[number - 1].end();
    EXPECT_NEAR(hundredths, 100 * std::stod(row.at("igap_pct")), reconstructed ? 2.001 : 1.001);
    if (!reconstructed) EXPECT_NEAR(bound / std::stod(computed->second), 1, 2e-5);
    ++compared;
  }
  EXPECT_EQ(compared, 120);
}

TEST_F(Reference, PaperInstances) {
  for (const Row& row : table("reference/ostrowski.csv")) expect_consistent("ostrowski", row, 1e-4);
}

// The small fleets need a long search for 0.1%, so all but the quickest stop at 0.5%.
TEST_F(Reference, PglibUc) {
  for (const Row& row : table("reference/pglib-uc.csv")) {
    const bool slow = row.at("case").starts_with("rts_gmlc") && !row.at("case").ends_with("07-06");
    expect_consistent("pglib-uc", row, slow ? 5e-3 : 1e-3);
  }
}

// The two largest networks are left to the benchmark.
TEST_F(Reference, Networks) {
  for (const Row& row : table("reference/networks.csv")) {
    const bool exact =
        row.at("source") == "computed" && !row.at("case").starts_with("ucjl/or-lib/2");
    if (!mentions(row.at("case"), "rte.json")) expect_consistent("", row, exact ? 1e-6 : 1e-3, "");
  }
}

TEST_F(Reference, BusPrices) {
  const std::map<std::string, std::vector<double>> expected{
      {"matpower/pglib_opf_case5_pjm.m", {16.977, 26.384, 30, 39.943, 10}},
      {"ucjl/fixtures/lmp_simple_test_1.json.gz", {50, 50}},
      {"ucjl/fixtures/lmp_simple_test_2.json.gz", {50, 60}},
      {"ucjl/fixtures/lmp_simple_test_3.json.gz", {50, 70, 100}}};
  for (const auto& [name, prices] : expected) {
    const Result result =
        solve(read_case(shared / "cases" / name), {.prices = Pricing::fixed_commitment});
    for (size_t bus = 0; bus < prices.size(); ++bus)
      EXPECT_NEAR(result.prices.value().bus.at(bus).at(0), prices[bus], 1e-3) << name;
  }
}

}  // namespace
}  // namespace ucsolve::testing
