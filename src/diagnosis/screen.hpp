#pragma once

#include "problem/problem.hpp"

namespace ucsolve {

/// The causes of infeasibility that need no search: a unit or a store that cannot keep its own
/// rules, and a period in which too little or too much can be produced. Each is a proof. The case's
/// first period is called `first_period`.
std::vector<Reason> quick_reasons(const Case& input, const Problem& problem, int first_period = 1);

/// No diagnosis is longer.
inline constexpr size_t most_reasons = 100;

/// Adds a line for each of the three largest, and one for how many more there are.
void add_details(Reason& reason, std::vector<std::pair<double, std::string>> mw_and_text);

}  // namespace ucsolve
