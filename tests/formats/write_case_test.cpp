#include "support/files.hpp"
#include "support/oracle.hpp"
#include "support/random_case.hpp"
#include "ucsolve/check.hpp"
#include "ucsolve/io.hpp"
#include "ucsolve/solve.hpp"

namespace ucsolve::testing {
namespace {

using Files = WithFolder;

TEST_F(Files, KeepEveryPartOfACaseAndOfItsResult) {
  for (int seed = 0; seed < seeds(100); ++seed) {
    SCOPED_TRACE(seed);
    const Case input = rich_case(seed);
    write_case(folder / "case.json", input);
    const Case read = read_case(folder / "case.json");
    const Result result =
        solve(input, {.gap = 0,
                      .threads = 1,
                      .prices = seed % 2 == 0 ? Pricing::fixed_commitment : Pricing::convex_hull});
    const Result again = solve(read, {.gap = 0, .threads = 1});
    ASSERT_EQ(again.status, result.status);
    if (!result.schedule) continue;
    ASSERT_NEAR(again.cost.value(), result.cost.value(), cost_tolerance(*result.cost));

    write_result(folder / "result.json", input, result);
    const Result reopened = read_result(folder / "result.json", read);
    const Verdict verdict = check(read, reopened.schedule.value());
    ASSERT_EQ(verdict.violations, std::vector<std::string>());
    ASSERT_NEAR(verdict.cost, *result.cost, 1e-6);
    write_result(folder / "copy.json", read, reopened);
    ASSERT_EQ(contents(folder / "copy.json"), contents(folder / "result.json"));
  }
}

}  // namespace
}  // namespace ucsolve::testing
