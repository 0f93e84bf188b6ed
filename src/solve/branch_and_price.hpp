// Branch and price: branching on the master problem itself.
#pragma once

#include "decomposition/master.hpp"
#include "search/record.hpp"

namespace ucsolve {

/// Raises the bound by branching on the plants whose mix is partly on. That closes a gap that is
/// owed to a few large plants, long before the whole model's LP is solved. Past `least_nodes`, it
/// gives up once the bound rises too slowly. The master must have converged.
void branch_and_price(const Master& root, Record& record, int least_nodes);

}  // namespace ucsolve
