#include "solver/decomposition/store_pricer.hpp"

#include <gtest/gtest.h>

#include "solver/engine/engine.hpp"
#include "solver/model/storage_rows.hpp"
#include "support/random_case.hpp"

namespace ucsolve::testing {
namespace {

Store drawn_store(Draw& draw, int periods, double hours) {
  Store store{{},
              {.name = "store",
               .initial_level_mwh = draw.one_of({0, 20, 50}),
               .cyclic = draw.chance(0.3),
               .final_value_per_mwh = draw.one_of({0, 25})},
              hours};
  for (int t = 0; t < periods; ++t) {
    store.data.by_period.push_back(
        {draw.one_of({0, 0, 0, 15}), draw.one_of({30, 60, 60, 500}), 0,
         draw.one_of({0, 10, 25, 25}), 0, draw.one_of({0, 20, 20, 40}), draw.one_of({1, 0.8}),
         draw.one_of({1, 0.9}), draw.one_of({0, 0, 0, 0, 0.02, 0.5, 1}), draw.one_of({0, 1, -3}),
         draw.one_of({0, 2}), draw.chance(0.4), draw.one_of({0, 0, 8, 70}), draw.one_of({0, 0, 4}),
         draw.one_of({0, 0, 1}), draw.one_of({1, 1, 3})});
  }
  return store;
}

TEST(StorePricer, FindsTheOptimumOfTheStoresLp) {
  int feasible = 0;
  for (int seed = 0; seed < seeds(400); ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    Problem problem{.periods = draw.whole(1, 12), .hours = draw.one_of({0.25, 1, 2})};
    const Store& store =
        problem.stores.emplace_back(drawn_store(draw, problem.periods, problem.hours));
    Model model;
    const StoreColumns columns = add_store(model, problem, 0, Regimes::relaxed, 0, problem.periods);
    Prices prices(problem.periods);
    const auto pay = [&](Product product, int t, double price) {
      model.minimise(-(prices.of(product)[t] = price) * columns.amount(product, t));
    };
    pay(Product::opening, 0, draw.one_of({0, -20}));
    for (int t = 0; t < problem.periods; ++t) {
      pay(Product::energy, t, draw.chance(0.3) ? 20 : draw.real(-30, 60));
      for (const Product product : {Product::charge, Product::level})
        pay(product, t, draw.chance(0.7) ? 0 : draw.real(-10, 10));
    }
    const PricedStore best = price_store(store, prices);
    Lp lp(model);
    ASSERT_EQ(best.value < no_limit, lp.solve() == Outcome::solved);
    if (best.value == no_limit) continue;
    ++feasible;
    ASSERT_NEAR(best.value, lp.objective(), 1e-6);
    for (int t = 0; t < problem.periods; ++t) {
      model.add(equal(columns.charge[t], best.schedule.charge[t]));
      model.add(equal(columns.discharge[t], best.schedule.discharge[t]));
      model.add(equal(columns.level[t], best.schedule.level[t]));
      model.add(equal(columns.spill[t], best.schedule.spill[t]));
    }
    ASSERT_EQ(Lp(model).solve(), Outcome::solved);
  }
  EXPECT_GT(feasible, seeds(400) / 3);
}

}  // namespace
}  // namespace ucsolve::testing
