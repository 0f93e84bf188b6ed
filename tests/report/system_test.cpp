// Links, water, reserves, limits and scenarios in summaries and reports.
#include <numeric>

#include "data/case/scenarios.hpp"
#include "output/report/books.hpp"
#include "solver/solve/solve.hpp"
#include "support/full_case.hpp"
#include "support/program.hpp"
#include "ucsolve/describe.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve::testing {
namespace {

class SystemReport : public WithFolder {
 protected:
  std::string page_of(const Case& input, const Result& result) {
    write_report(folder / "page.html", input, result);
    return contents(folder / "page.html");
  }
};

TEST_F(SystemReport, TheAccountsAddUpToTheCheckersCost) {
  for (int seed = 0; seed < seeds(60); ++seed) {
    SCOPED_TRACE(seed);
    const Case input = full_case(seed);
    const Result result =
        solve_undiagnosed(input, {.gap = 0.05, .threads = 1, .prices = Pricing::fixed_commitment});
    if (!result.schedule) continue;
    const Verdict verdict = check(input, *result.schedule);
    double sum = 0;
    for (const CostPart& part : make_books(input, *result.schedule, verdict, result.prices).costs)
      sum += part.dollars;
    EXPECT_NEAR(sum, verdict.cost, 1e-3 + 1e-8 * std::abs(verdict.cost));
    for (const std::string& text :
         {page_of(input, result), summary(input, result), describe(input)})
      EXPECT_FALSE(mentions(text, "nan") || mentions(text, "inf ") || mentions(text, "inf\n"));
  }
}

// Two hours in two zones, with a schedule and prices that are worked out by hand.
std::pair<Case, Result> two_zones(const std::string& tag = "") {
  Case input{
      .name = "zones",
      .periods = 2,
      .reserves = {{"spin" + tag, {10, 10}, {}, ReserveDirection::up, {"all" + tag}},
                   {"all" + tag, {30, 30}, {}},
                   {"foot", {5, 5}, {}, ReserveDirection::down}},
      .storage = {{.name = "lake",
                   .initial_level_mwh = 40,
                   .by_period = {2, {.max_level_mwh = 40, .max_discharge_mw = 20, .inflow_mw = 15}},
                   .bus = "north" + tag,
                   .final_value_per_mwh = 2,
                   .reserve_offers = {{"spin" + tag, no_limit, 1}}}},
      .buses = {{"north" + tag, {10, 10}}, {"south", {45, 55}}},
      .surplus_cost_per_mwh = {7, 7},
      .links = {{"cable" + tag, "north" + tag, "south", {}, {50, 50}, {0.9, 0.9}, {1, 1}}},
      .limits = {{.name = "co2" + tag,
                  .terms = {{LimitTerm::Thing::unit, "coal", LimitTerm::Quantity::energy}},
                  .max = {90},
                  .excess_cost = {25},
                  .over = Limit::Over::horizon},
                 {.name = "flow" + tag,
                  .terms = {{LimitTerm::Thing::link, "cable" + tag, LimitTerm::Quantity::flow}},
                  .max = {100, 80}}}};
  input.units = {{.name = "coal", .max_mw = 80, .cost = {{0, 0}, {80, 800}}, .bus = "north" + tag},
                 {.name = "gas",
                  .max_mw = 40,
                  .cost = {{0, 0}, {40, 2000}},
                  .initial = {InitialState::off, 9},
                  .bus = "south",
                  .startup_curve_mw = {4},
                  .reserve_offers = {{"all" + tag, no_limit, 2, 20}}}};
  const Schedule schedule{
      .units = {{{1, 1}, {50, 50}, {0, 0}, {{0, 0}, {0, 0}, {5, 5}}},
                {{0, 1}, {4, 10}, {0, 20}, {{0, 0}, {20, 20}, {0, 0}}}},
      .storage = {{{0, 0}, {10, 10}, {40, 40}, {5, 5}, {{10, 10}, {0, 0}, {0, 0}}}},
      .surplus = {{0, 0}, {4, 0}},
      .links = {{50, 50}}};
  const Verdict verdict = check(input, schedule);
  EXPECT_EQ(verdict.violations, std::vector<std::string>());
  return {input,
          {.status = Status::optimal,
           .schedule = schedule,
           .cost = verdict.cost,
           .penalties = verdict.penalties,
           .prices = MarketPrices{.kind = Pricing::fixed_commitment,
                                  .bus = {{10, 10}, {20, 50}},
                                  .reserve = {{1, 1}, {2, 4}, {0, 0}},
                                  .limit = {{25}, {0, 0}}},
           .limits = verdict.limits}};
}

TEST_F(SystemReport, TheSummaryTellsEachRule) {
  const auto [input, result] = two_zones();
  for (const char* line :
       {"cost    1,898.00\n", "periods 1 to 2: the limit co2 is missed by 10, for 250.00\n",
        "period 1: 4.000 MW of surplus is dumped at south, for 28.00\n",
        "curves  4.00 MWh come from units", "inflow  30.0 MWh, of which 10.0 MWh are spilled\n",
        "link    cable: 100 MWh from north to south, 10.0 MWh lost; full in 2 periods\n",
        "reserve spin (up): on average 10 MW, 10 MW from stores, at 1.00 $/MWh",
        "all (up): on average 30 MW, 10 MW offline, 10 MW from other reserves, at 3.00 $/MWh",
        "foot (down): on average 5 MW", "limit   co2: 100 of at most 90; its price is 25\n",
        "flow: 50 of at most 80 at its tightest; it binds in 0 of 2 periods"})
    EXPECT_TRUE(mentions(summary(input, result), line));
  for (const char* line : {"spin: up to 10.0 MW, hard; from 1 store; counts toward all\n",
                           "offline from 1 unit", "foot: downward", "links           1\n",
                           "co2: 1 term, at most 90 over the horizon, excess at a price\n",
                           "flow: 1 term, at most 80 to 100 in each period, hard\n"})
    EXPECT_TRUE(mentions(describe(input), line));
}

TEST_F(SystemReport, ThePageTellsEachRuleAndNamesStayText) {
  const auto [input, result] = two_zones("<img src=x>");
  const std::string page = page_of(input, result);
  for (const char* part : {"<h2>Reserves</h2>", "<h2>Links</h2>", "<h2>Limits</h2>", "Spilled, MWh",
                           "Of it on curves", "Surplus dumped", "Limits exceeded", "Reserve offers",
                           "Value of the energy left in stores", "100 of at most 90"})
    EXPECT_TRUE(mentions(page, part));
  EXPECT_FALSE(mentions(page, "<img"));
  const Books books = make_books(input, result.schedule.value(), {}, result.prices);
  EXPECT_NEAR(books.links.at(0).rent, 45 * (20 + 50) - 100 * 10, 1e-9);
  // The lake's reserve earns the price of both that it meets.
  EXPECT_NEAR(books.assets.back().revenue, 20 * 10 + 10 * (1 + 1 + 2 + 4), 1e-9);
}

TEST_F(SystemReport, ScenariosShowTheirSpread) {
  Case input{.name = "day", .periods = 2, .load_mw = {50, 50}, .shortage_cost_per_mwh = {100, 100}};
  input.units = {{.name = "coal", .max_mw = 80, .cost = {{0, 0}, {80, 800}}}};
  input.scenarios = {{"mild", 0.7, {}}, {"<b>cold", 0.3, {{"", "", "load_mw", {60, 90}}}}};
  Result result{.status = Status::optimal,
                .schedule = Schedule{.units = {{{1, 1}}}},
                .cost = 1420,
                .mean_plan_cost = 1500,
                .foresight_cost = 1400};
  for (int k = 0; k < 2; ++k)
    result.scenarios.push_back(solve(scenario_case(input, k), {.gap = 0}));
  for (const char* line :
       {"cost    1,420.00 expected",
        "from 1,000.00 (mild) to 2,400.00 (<b>cold); the median is 1,000.00",
        "in 1 of 2 scenarios, with a probability of 30%: 3.00 MWh expected, and at most 10.0 MWh",
        "from 100 MWh to 140 MWh, and 112 MWh is expected", "1,500.00, which is 80.00 more",
        "1,400.00, which is 20.00 less"})
    EXPECT_TRUE(mentions(summary(input, result), line));
  const std::string page = page_of(input, result);
  for (const char* part :
       {"<h2>Scenarios</h2>", "<h3>Output of the units</h3>", "<h3>Load not served</h3>",
        "<td class=figure>1,420.00", "<h2>On and off"})
    EXPECT_TRUE(mentions(page, part));
  EXPECT_FALSE(mentions(page, "<b>") || mentions(page, "Broken rules"));

  result.scenarios[1] = {.status = Status::infeasible};
  const Result failed{.status = Status::infeasible, .scenarios = result.scenarios};
  EXPECT_TRUE(mentions(summary(input, failed), "no schedule in 1 of 2 scenarios"));
  EXPECT_TRUE(mentions(page_of(input, failed), "There is no schedule in 1 of 2 scenarios"));
}

TEST(Summary, SaysWhatToTryAfterATimeLimit) {
  auto [input, result] = two_zones();
  result.status = Status::feasible;
  result.stopped_by = StoppedBy::time;
  result.gap = 0.003421;
  EXPECT_TRUE(mentions(summary(input, result), "--gap 0.35% would accept it"));
  EXPECT_TRUE(mentions(summary(input, {.stopped_by = StoppedBy::time}), "Allow more time"));
}

}  // namespace
}  // namespace ucsolve::testing
