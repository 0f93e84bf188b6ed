// Seeded cases full of awkward units.
#pragma once

#include <random>

#include "solver/decomposition/prices.hpp"
#include "ucsolve/case.hpp"

namespace ucsolve::testing {

/// How many seeds a property test takes: `usual`, times the environment's UCSOLVE_TEST_SCALE.
int seeds(int usual);

class Draw {
 public:
  explicit Draw(int seed) : random_(seed) {}

  int whole(int least, int most) {
    return least + static_cast<int>(random_() % (most - least + 1));
  }
  double real(double least, double most) {
    return least + (most - least) * whole(0, 1'000'000) / 1e6;
  }
  bool chance(double probability) { return real(0, 1) < probability; }
  double one_of(std::initializer_list<double> values) {
    return *(values.begin() + whole(0, static_cast<int>(values.size()) - 1));
  }

 private:
  std::mt19937 random_;
};

Unit random_unit(Draw& draw, double period_h);
Initial random_initial(Draw& draw, const Unit& unit, double period_h);

/// Most of these cases have a schedule. Many have identical units, with or without one history.
Case random_case(int seed, int most_kinds = 4, int most_periods = 8);

/// Gives a unit some of: limits or costs that change, fixed states, and its own first start-up
/// limit.
void vary_unit(Draw& draw, Unit& unit, int periods);

/// Whole numbers, one a period.
Series drawn(Draw& draw, int periods, double least, double most);
Storage random_storage(Draw& draw, int periods);
/// Spreads a case without buses over a meshed grid with outages.
void add_random_network(Draw& draw, Case& input);

/// A small case with some of everything else: a network, outages, storage, several reserves,
/// penalties.
Case rich_case(int seed);

/// A case of one unit that asks for reserve, for use with prices in place of a load.
Case lone_unit_case(Draw& draw, int most_periods);
Prices random_prices(Draw& draw, int periods);

/// A fleet with many different units and a daily load, large enough for every step of `auto`.
Case large_case(int seed, int units, int periods);

}  // namespace ucsolve::testing
