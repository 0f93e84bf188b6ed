#pragma once

#include "ucsolve/case.hpp"

namespace ucsolve {

/// Adds a source whose limits may be below 0, as those of a tie line are. What it may take is a
/// flexible load of the same name. What it must take is load, and a unit of no output carries the
/// price of that. The case has its loads already.
void add_signed_renewable(Case& input, Renewable source);

}  // namespace ucsolve
