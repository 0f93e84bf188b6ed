#pragma once

#include "ucsolve/case.hpp"

namespace ucsolve {

/// A valid case with every series cut to `periods` periods from `first`, which counts from 0. The
/// start time moves with them; the initial states and levels do not.
Case slice(Case input, int first, int periods);

}  // namespace ucsolve
