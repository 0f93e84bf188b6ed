#pragma once

#include "ucsolve/case.hpp"

namespace ucsolve {

/// The case with no cost but one for each MW by which a hard rule of the system is broken. Its own
/// things keep their places. Behind them stand:
/// - renewables and flexible loads that supply what is missing and take what is too much;
/// - units that give nothing, but count towards the capacity margin.
Case relaxed_case(const Case& input);

}  // namespace ucsolve
