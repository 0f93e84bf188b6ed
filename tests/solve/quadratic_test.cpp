#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "data/case/scale.hpp"
#include "output/report/accounts.hpp"
#include "support/files.hpp"
#include "ucsolve/check.hpp"
#include "ucsolve/export.hpp"
#include "ucsolve/io.hpp"
#include "ucsolve/roll.hpp"
#include "ucsolve/solve.hpp"

namespace ucsolve::testing {
namespace {

Unit unit_costing(int number, double least, double most, double constant, double linear,
                  double quadratic) {
  Unit unit{.name = std::to_string(number), .min_mw = least, .max_mw = most};
  unit.cost = {{least, constant + linear * least}, {most, constant + linear * most}};
  unit.exact_quadratic_cost = quadratic;
  return unit;
}

// Nothing joins its periods, so each has an optimum of its own.
Case drawn_case(unsigned seed) {
  std::mt19937 random(seed);
  const auto draw = [&](double low, double high) {
    return low + (high - low) * (random() % 1000) / 999;
  };
  Case input{.periods = 2, .period_minutes = 30, .load_mw = {draw(60, 150), draw(150, 380)}};
  for (int g = 0; g < 4; ++g) {
    input.units.push_back(unit_costing(g, draw(0, 14), draw(100, 300), draw(0, 400), draw(10, 30),
                                       std::pow(10, draw(-3, -0.5))));
    input.units.back().must_run = seed % 3 == 0;
  }
  if (seed % 2 == 0) (input.units[3] = input.units[2]).name = "twin";
  return input;
}

struct Dispatch {
  double cost = no_limit;
  double price = 0;
};

// By equal marginal costs, among the units whose bits are set.
Dispatch dispatch_of(const Case& input, unsigned on, int t) {
  double low = 0;
  double high = 1e4;
  Dispatch dispatch;
  double total = 0;
  for (int step = 0; step < 100; ++step) {
    dispatch = {0, (low + high) / 2};
    total = 0;
    for (size_t g = 0; g < input.units.size(); ++g) {
      if ((on >> g & 1) == 0) continue;
      const Unit& unit = input.units[g];
      const double linear =
          (unit.cost[1].cost_per_h - unit.cost[0].cost_per_h) / (unit.max_mw - unit.min_mw);
      const double mw = std::clamp((dispatch.price - linear) / 2 / unit.exact_quadratic_cost,
                                   unit.min_mw, unit.max_mw);
      total += mw;
      dispatch.cost += (unit.cost[0].cost_per_h + linear * (mw - unit.min_mw) +
                        unit.exact_quadratic_cost * mw * mw) *
                       input.period_minutes / 60;
    }
    (total < input.load_mw[t] ? low : high) = dispatch.price;
  }
  return std::abs(total - input.load_mw[t]) < 1e-6 ? dispatch : Dispatch();
}

double optimum_of(const Case& input) {
  double optimum = 0;
  for (int t = 0; t < input.periods; ++t) {
    double least = no_limit;
    for (unsigned on = input.units[0].must_run ? 15 : 1; on < 16; ++on)
      least = std::min(least, dispatch_of(input, on, t).cost);
    optimum += least;
  }
  return optimum;
}

TEST(Quadratic, MeetsTheGapWithATrueBoundAndTruePrices) {
  for (unsigned seed = 0; seed < 18; ++seed) {
    SCOPED_TRACE(seed);
    const Case input = drawn_case(seed);
    const double optimum = optimum_of(input);
    const double gap = seed < 9 ? 0 : seed < 15 ? 1e-4 : 1e-2;
    const Result result =
        solve(input, {.gap = gap, .threads = 1, .prices = Pricing::fixed_commitment});
    ASSERT_EQ(result.status, Status::optimal);
    EXPECT_EQ(joined(check_result(input, result).violations), "");
    EXPECT_EQ(check(input, result.schedule.value()).cost, result.cost);
    EXPECT_LE(result.bound.value(), optimum * (1 + 1e-10));
    EXPECT_GE(result.cost.value(), optimum * (1 - 1e-8));
    EXPECT_LE(*result.cost - *result.bound, (gap + 1e-6) * optimum);
    EXPECT_LE(*result.cost, optimum * (1 + gap + 1e-8));
    EXPECT_NEAR(result.history.back().cost.value(), *result.cost, 1e-6);
    for (int t = 0; t < input.periods; ++t) {
      unsigned on = 0;
      for (unsigned g = 0; g < 4; ++g) on += result.schedule->units[g].on[t] << g;
      EXPECT_NEAR(result.prices.value().bus[0][t], dispatch_of(input, on, t).price, 0.003);
    }
  }
}

TEST(Quadratic, TheConvexHullPriceIsTheLeastAverageCost) {
  // 100 + 10 p + p^2 / 100 is least for each MW at 100 MW, where that is 12.
  const Case input{
      .periods = 1, .load_mw = {37}, .units = {unit_costing(1, 0, 333, 100, 10, 0.01)}};
  const Result result = solve(input, {.threads = 1, .prices = Pricing::convex_hull});
  EXPECT_NEAR(result.prices.value().bus[0][0], 12, 0.003);
  EXPECT_NEAR(result.prices->uplift.at(0), 100 + 370 + 13.69 - 12 * 37, 0.1);
}

TEST(Quadratic, ItAddsToACurveWithCorners) {
  Case input{.periods = 1, .load_mw = {100}};
  input.units = {unit_costing(1, 0, 100, 0, 0, 0.1), unit_costing(2, 0, 100, 0, 12, 0.1)};
  input.units[0].cost = {{0, 0}, {30, 30}, {100, 730}};
  EXPECT_NEAR(solve(input, {.gap = 0, .threads = 1}).cost.value(), 1595 - 270, 1e-5);
}

TEST(Quadratic, ScalesRollsAndIsDiagnosed) {
  Case input = drawn_case(1);
  const double optimum = optimum_of(input);
  const Options options{.gap = 0, .threads = 1};
  EXPECT_NEAR(solve(scaled(input, 7, 30), options).cost.value() / 7, optimum, 1e-4);
  EXPECT_NEAR(roll(input, {0.5, 0.5}, options).result.cost.value(), optimum, 1e-4);
  const double bound = relaxation_bound(input, Formulation::automatic, 1).value();
  EXPECT_TRUE(bound <= optimum && bound > 0.9 * optimum) << bound;
  input.load_mw[1] = 5000;
  EXPECT_EQ(solve(input, options).diagnosis.at(0).rule, "load");
}

TEST(Quadratic, AnInterruptKeepsTheScheduleAtItsTrueCost) {
  const Case input = drawn_case(1);
  bool has_cost = false;
  const Result result =
      solve(input, {.gap = 0,
                    .threads = 1,
                    .on_progress = [&](const Progress& now) { has_cost = now.cost.has_value(); },
                    .interrupted = [&] { return has_cost; }});
  EXPECT_EQ(result.status, Status::feasible);
  EXPECT_EQ(result.stopped_by, StoppedBy::interrupt);
  EXPECT_EQ(check(input, result.schedule.value()).cost, result.cost);
}

using QuadraticFiles = WithFolder;

TEST_F(QuadraticFiles, KeepTheCurve) {
  const Case input = drawn_case(1);
  EXPECT_TRUE(mentions(case_json(input), "\"version\": 2"));
  write_case(folder / "case.json", input);
  write_case_tables(folder / "tables", input);
  for (const char* name : {"case.json", "tables"}) {
    EXPECT_EQ(read_case(folder / name).units.at(1).exact_quadratic_cost,
              input.units[1].exact_quadratic_cost);
  }
  const Result result = solve(input, {.threads = 1});
  double accounted = 0;
  for (const AssetAccount& account : make_accounts(input, result.schedule.value(), {}))
    accounted += account.at_minimum + account.running;
  EXPECT_NEAR(accounted, result.cost.value(), 1e-6);
  export_model(folder / "model.lp", input);
  EXPECT_TRUE(mentions(contents(folder / "model.lp"), "Tangents stand in"));
}

}  // namespace
}  // namespace ucsolve::testing
