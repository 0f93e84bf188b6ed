#pragma once

#include "problem/problem.hpp"

namespace ucsolve {

/// The case with no cost but one for each MW by which a hard rule of the system is broken, which is
/// least in the last period. Its own things keep their places. Behind them stand:
/// - renewables and flexible loads that supply what is missing and take what is too much;
/// - units that give nothing, but count towards the capacity margin.
Case relaxed_case(const Case& input);

/// A relaxation of the case with no link between its periods, and no reserve or margin: each unit
/// and each store is a renewable or a flexible load within its reach.
Case without_commitment(const Case& input, const Problem& problem);

}  // namespace ucsolve
