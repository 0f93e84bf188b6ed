#include <gtest/gtest.h>

#include "support/files.hpp"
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

  void expect_lp_bounds(const Row& row) const {
    const Case input = read_case(shared / "cases/ostrowski" / (row.at("case") + ".json"));
    EXPECT_NEAR(relaxation_bound(input, Formulation::f1).value() / std::stod(row.at("lp_f1")), 1,
                2e-5);
    EXPECT_NEAR(relaxation_bound(input, Formulation::f1_x).value() / std::stod(row.at("lp_f1x")), 1,
                2e-5);
  }
};

constexpr std::array formulations{Formulation::automatic, Formulation::tight, Formulation::f1,
                                  Formulation::f1_x};

TEST_F(Reference, SmallCasesInEveryFormulation) {
  for (const Row& row : table("cases/small/optima.csv")) {
    SCOPED_TRACE(row.at("case"));
    const fs::path file = shared / "cases/small" / (row.at("case") + ".json");
    for (const Formulation formulation : formulations) {
      const Result result =
          solve(read_case(file), {.gap = 0, .threads = 1, .formulation = formulation});
      const bool infeasible = row.at("cost") == "infeasible";
      ASSERT_EQ(result.status, infeasible ? Status::infeasible : Status::optimal);
      if (!infeasible) EXPECT_NEAR(result.cost.value(), std::stod(row.at("cost")), 1e-3);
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

TEST_F(Reference, PaperLpBounds) {
  for (const Row& row : table("reference/ostrowski.csv")) expect_lp_bounds(row);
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
