#pragma once

#include "solve/record.hpp"

namespace ucsolve {

/// The `auto` formulation. It ends the record; docs/method.md describes its stages.
void solve_automatically(Record& record, int threads);

}  // namespace ucsolve
