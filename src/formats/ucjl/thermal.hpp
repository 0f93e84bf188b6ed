// The parts of the reader for UnitCommitment.jl's JSON, versions 0.2 to 0.5.
#pragma once

#include "formats/horizon.hpp"
#include "formats/readers.hpp"

namespace ucsolve::ucjl {

/// The format gives costs, penalties and ramps for one step, and never scales them.
struct Frame {
  Horizon horizon{0};
  double steps_per_hour = 1;
  int minor_version = 2;
  /// The files of release 0.2 state none, and follow its rules. One that states 0.2 is read as the
  /// later releases read it.
  bool states_version = false;
};

/// Warns of other keys than these, and those that version 0.5 has added. Refuses an investment.
void expect_keys(const Json& entry, const Frame& frame, std::vector<std::string_view> keys,
                 const std::vector<std::string_view>& added = {});

/// `reserves` are those of the case.
Unit read_thermal(const Json& entry, Frame& frame, const std::vector<Reserve>& reserves);

}  // namespace ucsolve::ucjl
