// Seeded small cases with scenarios, and their plain model.
#pragma once

#include <gtest/gtest.h>

#include "support/oracle.hpp"

namespace ucsolve::testing {

/// A case without scenarios, from each of the other tests' families in turn.
Case drawn_base(int seed);

/// That case with one to five scenarios of its loads, renewables, reserves, stores and units, at
/// equal or drawn probabilities. Some of its units may have `fast_start`.
Case drawn_scenarios(int seed);

/// One copy of the plain model for each scenario, with the units' states tied.
std::optional<double> plain_expected_optimum(const Case& input);

/// It has the status, cost and bound that go with the optimum, and the checker passes it.
::testing::AssertionResult answers(const Case& input, const Result& result, double gap,
                                   const std::optional<double>& optimum);

}  // namespace ucsolve::testing
