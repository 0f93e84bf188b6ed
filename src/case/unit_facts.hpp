// What a valid unit's fields come to. Periods count from 0.
#pragma once

#include <algorithm>

#include "case/layout.hpp"

namespace ucsolve {

/// Its limits and its cost in period t, whether or not they vary.
inline UnitPeriod period_of(const Unit& unit, int t) {
  return unit.by_period.empty() ? usual_period(unit) : unit.by_period[t];
}

inline double max_mw_at(const Unit& unit, int t) {
  return unit.by_period.empty() ? unit.max_mw : unit.by_period[t].max_mw;
}

inline bool offers_offline(const Unit& unit) {
  return std::ranges::any_of(unit.reserve_offers,
                             [](const ReserveOffer& offer) { return offer.offline_mw > 0; });
}

/// A start-up or a shut-down curve.
inline bool has_curves(const Unit& unit) {
  return !unit.startup_curve_mw.empty() || !unit.shutdown_curve_mw.empty();
}

}  // namespace ucsolve
