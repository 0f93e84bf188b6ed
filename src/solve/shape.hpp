// The sizes of a problem that decide which stages it goes through.
#pragma once

#include "problem/problem.hpp"

namespace ucsolve {

/// Some store cannot charge, or discharge, as little as it likes.
bool has_least_rates(const Problem& problem);

/// No unit has a choice of state, and no store a least rate.
bool has_nothing_to_commit(const Problem& problem);

/// Many periods, stores or lines make the master LP slow.
bool has_large_master(const Problem& problem);

/// For a small fleet over many days, the length of a window of time; else 0.
int window_periods(const Problem& problem);

/// Any MILP solver may settle it in a second.
bool is_tiny(const Problem& problem);

/// Whether a schedule is worth improving window by window; and whether that is the quicker way.
bool suits_sweep(const Problem& problem);
bool sweep_beats_dive(const Problem& problem);

}  // namespace ucsolve
