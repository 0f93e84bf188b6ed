#pragma once

#include "search/record.hpp"

namespace ucsolve {

/// Offers the record the best dispatch of the start's commitments or, if they are incomplete or no
/// longer allowed, a schedule that keeps as much of them as it easily can.
void begin_from(const Schedule& start, Record& record, int threads);

}  // namespace ucsolve
