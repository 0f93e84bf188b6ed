#include <gtest/gtest.h>

#include <atomic>

#include "solver/search/branch_and_cut.hpp"
#include "solver/search/near_the_margin.hpp"
#include "solver/tree/root.hpp"
#include "support/oracle.hpp"
#include "support/plain_model.hpp"
#include "support/random_case.hpp"

namespace ucsolve::testing {
namespace {

// Sources with whole numbers of blocks and a continuous use of each, which must cover some needs.
Model random_milp(Draw& draw, int sources, std::vector<Decision>& decisions) {
  Model model;
  std::vector<Expr> needs(draw.whole(1, 4));
  for (int s = 0; s < sources; ++s) {
    const int most = draw.whole(1, 2);
    const double size = draw.whole(5, 60);
    const Expr count = model.integer(0, most);
    const Expr use = model.continuous(0, size * most);
    decisions.push_back({count.terms[0].column, s % 3, s, {}});
    model.minimise(draw.real(-10, 200) * count + draw.real(1, 9) * use);
    model.add(use <= size * count);
    if (draw.chance(0.5)) model.add(use >= size * draw.real(0, 0.8) * count);
    for (Expr& need : needs)
      need += draw.one_of({0, 1, 1, 0.37}) * (draw.chance(0.7) ? use : size * count);
  }
  for (const Expr& need : needs) {
    const double amount = model.most(need) * draw.real(0.2, 0.7);
    model.add_knapsack({need, amount, draw.one_of({amount, amount + 20, HUGE_VAL, HUGE_VAL})});
  }
  return model;
}

// The LP optimum, if there is one, with the integer columns at the digits of `code` in base 3.
std::optional<double> optimum_at(Model model, const std::vector<Decision>& decisions, int code) {
  for (const Decision& decision : decisions) {
    Expr column;
    column.terms.push_back({decision.column, 1});
    model.add(equal(column, code % 3));
    code /= 3;
  }
  Lp lp(model);
  // Presolve takes rows that are a billionth from tight for a contradiction.
  lp.without_presolve();
  return lp.solve() == Outcome::solved ? std::optional(lp.objective()) : std::nullopt;
}

TEST(RoundingCuts, KeepEveryIntegerPoint) {
  int cuts = 0;
  for (int seed = 0; seed < seeds(60); ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    std::vector<Decision> decisions;
    const Model model = random_milp(draw, 5, decisions);
    const Root root = solve_root(whole(model), 20, [] { return HUGE_VAL; }, {});
    cuts += std::max(0, root.problem.model.rows().size() - model.rows().size());
    for (int code = 0; code < 243; ++code) {
      const std::optional<double> plain = optimum_at(model, decisions, code);
      if (!plain) continue;
      ASSERT_EQ(root.outcome, Outcome::solved);
      ASSERT_NEAR(optimum_at(root.problem.model, decisions, code).value_or(HUGE_VAL), *plain,
                  cost_tolerance(*plain));
      // Nor do the reduced costs fix it away at a cutoff just above its cost.
      const Bounds bounds = root.bounds_below(*plain + 1e-4);
      int digits = code;
      for (const Decision& decision : decisions) {
        ASSERT_TRUE(bounds.lower[decision.column] <= digits % 3 &&
                    digits % 3 <= bounds.upper[decision.column]);
        digits /= 3;
      }
    }
  }
  EXPECT_GT(cuts, seeds(60));
}

TEST(Shrink, KeepsTheOptimumWithinItsBounds) {
  int feasible = 0;
  for (int seed = 0; seed < seeds(150); ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    std::vector<Decision> decisions;
    Model model = random_milp(draw, 8, decisions);
    const Root root = solve_root(whole(model), 3, [] { return HUGE_VAL; }, {});
    if (root.outcome != Outcome::solved) continue;
    std::vector<BoundChange> changes;
    for (const Decision& decision : decisions) {
      if (!draw.chance(0.4)) continue;
      const double count = draw.one_of({0, 0, 1, 1, 1, 2});
      changes.push_back({decision.column, count, count});
      Expr column;
      column.terms.push_back({decision.column, 1});
      model.add(equal(column, count));
    }
    Bounds bounds = root.bounds_below(HUGE_VAL);
    root.problem.narrow(changes, bounds);
    const Subproblem small = shrink(root.problem, bounds);
    const auto optimum = [](const Model& of) {
      return of.contradictory() ? std::nullopt : plain_optimum(of);
    };
    const std::optional<double> plain = optimum(model);
    const std::optional<double> shrunk = optimum(small.model);
    ASSERT_EQ(shrunk.has_value(), plain.has_value());
    if (!plain) continue;
    ++feasible;
    ASSERT_NEAR(*shrunk, *plain, cost_tolerance(*plain));
  }
  EXPECT_GT(feasible, seeds(150) / 5);
}

// A hundred sources of 1 MW at 1 to 100 $/MWh, and a dear unit, meet a load of 50.5 MW.
TEST(Margin, FixesOnlyTheFarEndsOfAMeritOrder) {
  Model model;
  Expr supply;
  for (int price = 1; price <= 100; ++price) {
    const Expr mw = model.continuous(0, 1);
    model.minimise(price * mw);
    supply += mw;
  }
  const Expr on = model.integer(0, 1);
  const Expr output = model.continuous(0, 5);
  model.minimise(on + 500 * output);
  model.add(output <= 5 * on);
  model.add_knapsack(equal(supply + output, 50.5));
  const Root root = solve_root(whole(model), 0, [] { return HUGE_VAL; }, {});
  EXPECT_FALSE(near_the_margin(root, HUGE_VAL));
  const Bounds near = near_the_margin(root, root.objective + 10).value();
  for (int source = 0; source < 100; ++source) {
    EXPECT_EQ(near.lower[source], source < 40 ? 1 : 0) << source;
    EXPECT_EQ(near.upper[source], source > 60 ? 0 : 1) << source;
  }
  EXPECT_EQ(near.upper[output.terms[0].column], 5);
}

TEST(BranchAndCut, ProvesNoMoreThanItsCeiling) {
  int capped = 0;
  for (int seed = 0; seed < seeds(60); ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    SearchSettings settings;
    const Model model = random_milp(draw, 12, settings.decisions);
    const std::optional<double> optimum = plain_optimum(model);
    if (!optimum) continue;
    settings.ceiling = *optimum + draw.real(-30, 30);
    capped += settings.ceiling < *optimum ? 1 : 0;
    double cost = *optimum + 100;
    double bound = -HUGE_VAL;
    settings.best_cost = [&] { return cost; };
    settings.on_solution = [&](const Values&, double objective) { cost = objective; };
    settings.on_bound = [&](double found) { bound = std::max(bound, found); };
    ASSERT_EQ(branch_and_cut(model, settings), Outcome::solved);
    ASSERT_NEAR(bound, std::min(settings.ceiling, *optimum), cost_tolerance(*optimum));
  }
  EXPECT_GT(capped, seeds(60) / 5);
}

TEST(BranchAndCut, AgreesWithTheEngine) {
  for (int seed = 0; seed < seeds(200); ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    SearchSettings settings{.threads = 1 + seed % 3, .relative_gap = seed % 2 == 0 ? 0 : 0.02};
    const Model model = random_milp(draw, draw.whole(3, 25), settings.decisions);
    std::mutex mutex;
    std::atomic<double> cost = HUGE_VAL;
    double bound = -HUGE_VAL;
    settings.best_cost = [&] { return cost.load(); };
    settings.on_solution = [&](const Values&, double objective) {
      const std::scoped_lock lock(mutex);
      cost = std::min(cost.load(), objective);
    };
    settings.on_bound = [&](double found) {
      const std::scoped_lock lock(mutex);
      bound = std::max(bound, found);
    };
    const MilpResult expected = solve_milp(model, {.presolve = false, .heuristics = false});
    ASSERT_EQ(branch_and_cut(model, settings), expected.outcome);
    if (expected.outcome != Outcome::solved) continue;
    const double tolerance = cost_tolerance(expected.objective);
    ASSERT_LE(bound, expected.objective + tolerance);
    ASSERT_GE(cost, expected.objective - tolerance);
    ASSERT_LE(cost - bound, settings.relative_gap * std::abs(cost) + tolerance);
  }
}

// With no rounds of cuts, the root never sees the hidden row.
TEST(BranchAndCut, TakesALateRowInsideTheTree) {
  int taken = 0;
  for (int seed = 0; seed < seeds(40); ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    SearchSettings settings{.most_cut_rounds = 0};
    const Model model = random_milp(draw, 12, settings.decisions);
    const MilpResult open = solve_milp(model, {.presolve = false});
    if (!open.values) continue;
    Expr count;
    for (const Decision& decision : settings.decisions) count.terms.push_back({decision.column, 1});
    const Constraint hidden = count >= count.value(*open.values) + 0.5;
    Model closed = model;
    closed.add(hidden);
    double cost = HUGE_VAL;
    settings.best_cost = [&] { return cost; };
    settings.on_solution = [&](const Values&, double objective) { cost = objective; };
    settings.late_rows = [&](const Values& values) {
      if (hidden.body.value(values) >= hidden.lower - 1e-6) return std::vector<Constraint>();
      ++taken;
      return std::vector{hidden};
    };
    const MilpResult expected = solve_milp(closed, {.presolve = false});
    ASSERT_EQ(branch_and_cut(model, settings), expected.outcome);
    if (expected.values) ASSERT_NEAR(cost, expected.objective, cost_tolerance(cost));
  }
  EXPECT_GT(taken, seeds(40) / 2);
}

}  // namespace
}  // namespace ucsolve::testing
