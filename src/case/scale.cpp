#include "case/scale.hpp"

#include <algorithm>
#include <cmath>

#include "case/layout.hpp"

namespace ucsolve {
namespace {

void multiply(double& value, double factor) { value *= factor; }

void multiply(std::optional<double>& value, double factor) {
  if (value) *value *= factor;
}

void multiply(std::vector<double>& values, double factor) {
  for (double& value : values) value *= factor;
}

template <class... Values>
void times(double factor, Values&... values) {
  (multiply(values, factor), ...);
}

}  // namespace

Case scaled(Case input, double money, double power) {
  const double price = money / power;
  const auto limits_and_cost = [&](auto& unit) {
    times(power, unit.min_mw, unit.max_mw, unit.startup_limit_mw, unit.shutdown_limit_mw,
          unit.shutdown_limit_with_reserve_mw);
    for (CostPoint& point : unit.cost) point = {point.mw * power, point.cost_per_h * money};
  };
  times(power, input.load_mw, input.base_mva);
  times(price, input.shortage_cost_per_mwh);
  for (Unit& unit : input.units) {
    limits_and_cost(unit);
    for (UnitPeriod& period : unit.by_period) limits_and_cost(period);
    times(power, unit.ramp_up_mw_per_h, unit.ramp_down_mw_per_h, unit.initial.mw,
          unit.initial.startup_limit_mw, unit.initial.reserve_mw);
    times(money, unit.shutdown_cost);
    for (StartupCost& start : unit.startup_cost) times(money, start.cost);
  }
  for (Reserve& reserve : input.reserves) {
    times(power, reserve.mw);
    times(price, reserve.shortfall_cost_per_mwh);
  }
  for (Renewable& source : input.renewables) {
    times(power, source.min_mw, source.max_mw);
    times(price, source.cost_per_mwh);
  }
  for (FlexibleLoad& load : input.flexible_loads) {
    times(power, load.max_mw);
    times(price, load.value_per_mwh);
  }
  for (Storage& store : input.storage) {
    times(power, store.initial_level_mwh);
    for (StoragePeriod& now : store.by_period) {
      times(power, now.min_level_mwh, now.max_level_mwh, now.min_charge_mw, now.max_charge_mw,
            now.min_discharge_mw, now.max_discharge_mw);
      times(price, now.charge_cost_per_mwh, now.discharge_cost_per_mwh);
    }
  }
  for (Bus& bus : input.buses) times(power, bus.load_mw);
  for (Line& line : input.lines) {
    times(price, line.overload_cost_per_mwh);
    for (auto* limits : {&line.limit_mw, &line.reverse_limit_mw, &line.emergency_limit_mw}) {
      for (double& mw : *limits) {
        if (mw < unlimited_mw) mw = std::min(mw * power, std::nextafter(unlimited_mw, 0.0));
      }
    }
  }
  return input;
}

}  // namespace ucsolve
