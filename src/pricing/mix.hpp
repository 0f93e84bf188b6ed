// The master problem's LP for one round.
#pragma once

#include "engine/engine.hpp"
#include "pricing/block.hpp"

namespace ucsolve {

/// The prices may lie this far from the centre: at the edges, any shortage is bought and any
/// surplus sold.
struct PriceBox {
  Prices centre;
  Prices radius;
};

struct Mix {
  double cost = no_limit;
  Prices duals;
  ByProduct imbalance;  ///< What is bought or sold at the edges of the box.
  Basis system_basis;   ///< Of the system's rows and their slacks, for the next round.
};

/// Finds the cheapest mix of the blocks' trajectories, starting from the `previous` one, and leaves
/// its weights in the blocks. Nothing if the engine was stopped or failed.
std::optional<Mix> solve_mix(const Problem& problem, std::vector<Block>& blocks,
                             const PriceBox& box, const Mix& previous, int threads,
                             const StopSignal& stop);

}  // namespace ucsolve
