#pragma once

#include "network/network.hpp"
#include "ucsolve/check.hpp"

namespace ucsolve {

inline constexpr double unit_tolerance_mw = 1e-4;
inline constexpr double system_tolerance_mw = 1e-3;

/// `check` for the case of a network, which has therefore been validated.
Verdict check_on(const Network& network, const Schedule& schedule);

/// True if every series of the schedule is one that the case asks for, in size and in being finite.
bool has_shape(const Case& input, const Schedule& schedule);

// The parts of `check_on`. Each adds its broken rules and its costs to the verdict.
void check_unit(const Case& input, const Unit& unit, const UnitSchedule& schedule,
                Verdict& verdict);
void check_storage(const Case& input, const Storage& store, const StorageSchedule& schedule,
                   Verdict& verdict);

}  // namespace ucsolve
