#include <fmt/format.h>

#include <cmath>

#include "case/clock.hpp"
#include "check/check.hpp"

namespace ucsolve {

void check_storage(const Case& input, const Storage& store, const StorageSchedule& schedule,
                   Audit& verdict) {
  const double hours = input.period_minutes / 60;
  double before = store.initial_level_mwh;
  for (int t = 0; t < input.periods; ++t) {
    const StoragePeriod& limits = store.by_period[t];
    const double charge = schedule.charge[t];
    const double discharge = schedule.discharge[t];
    const double level = schedule.level[t];
    const auto broken = [&](const std::string& text) {
      verdict.violations.push_back(
          fmt::format("{}, {}: {}.", store.name, period_label(input, t), text));
    };
    const auto within = [&](std::string_view what, double value, double least, double most) {
      if (value >= least - verdict.unit_tolerance_mw && value <= most + verdict.unit_tolerance_mw)
        return;
      broken(fmt::format("{} is {:.4f}, outside its limits of {} to {}", what, value, least, most));
    };
    if (std::abs(charge) > verdict.unit_tolerance_mw)
      within("the charge", charge, limits.min_charge_mw, limits.max_charge_mw);
    if (std::abs(discharge) > verdict.unit_tolerance_mw)
      within("the discharge", discharge, limits.min_discharge_mw, limits.max_discharge_mw);
    within("the level", level, limits.min_level_mwh, limits.max_level_mwh);
    if (!limits.simultaneous && std::min(charge, discharge) > verdict.unit_tolerance_mw)
      broken("it charges and discharges at once");
    const double expected =
        (1 - limits.loss_per_period) * before +
        hours * (charge * limits.charge_efficiency - discharge / limits.discharge_efficiency);
    if (std::abs(level - expected) > verdict.unit_tolerance_mw) {
      broken(fmt::format("the level is {:.4f} MWh, but its rates and loss leave {:.4f}", level,
                         expected));
    }
    verdict.charge(
        hours * (charge * limits.charge_cost_per_mwh + discharge * limits.discharge_cost_per_mwh));
    before = level;
  }
}

}  // namespace ucsolve
