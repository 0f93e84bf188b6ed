// Seeded small cases with every rule of the format mixed in.
#pragma once

#include <set>
#include <string>

#include "support/random_case.hpp"

namespace ucsolve::testing {

/// The names of rules, such as "curves" or "zones"; full_case.cpp lists them. Each is drawn from a
/// stream of its own, so taking one out leaves the others much as they were.
using Features = std::set<std::string>;

Features features_of(int seed);

/// Most of these cases have a schedule, and most of their limits bind.
Case full_case(int seed, const Features& features);
inline Case full_case(int seed) { return full_case(seed, features_of(seed)); }

/// Adds a limit of each sort that the features name, a little tighter than a cheap schedule
/// of the case.
void add_random_limits(int seed, const Features& features, Case& input);

}  // namespace ucsolve::testing
