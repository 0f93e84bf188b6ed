#pragma once

#include "problem/problem.hpp"
#include "ucsolve/result.hpp"

namespace ucsolve {

/// Completes a plan. The plants share the reserve in proportion to their headroom, and the parts of
/// a source share it in proportion to their ranges.
Schedule make_schedule(const Case& input, const Problem& problem, const Plan& plan);

}  // namespace ucsolve
