// The whole-number choices of a dispatch: whether a store charges or discharges, which way a
// two-way link flows, and which band a unit is in.
#pragma once

#include <utility>
#include <vector>

#include "solver/model/formulation.hpp"

namespace ucsolve {

/// Lets each two-way link flow one way in a period; or, if relaxed, share the period between both.
void add_link_directions(Formulated& formulated, Regimes regimes);

/// Each regime's column, and the value that lets the plan's rates, flows and outputs be.
std::vector<std::pair<int, double>> regimes_of(const Formulated& formulated, const Plan& plan);

/// True if every store and link keeps to one regime wherever it must, and to its least rates.
bool keeps_regimes(const Problem& problem, const Plan& plan);

}  // namespace ucsolve
