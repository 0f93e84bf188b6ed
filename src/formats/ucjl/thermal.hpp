// The parts of the reader for UnitCommitment.jl's JSON, versions 0.2 to 0.4.
#pragma once

#include "formats/readers.hpp"

namespace ucsolve::ucjl {

/// The format gives costs, penalties and ramps for one step, and never scales them.
struct Frame {
  int periods = 0;
  double steps_per_hour = 1;
  int minor_version = 2;
};

/// `reserves` are those of the case.
Unit read_thermal(const Json& entry, const Frame& frame, const std::vector<Reserve>& reserves);

}  // namespace ucsolve::ucjl
