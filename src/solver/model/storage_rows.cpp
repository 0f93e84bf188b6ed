#include "solver/model/storage_rows.hpp"

#include <algorithm>

namespace ucsolve {

StoreColumns add_store(Model& model, const Problem& problem, int index, Regimes regimes, int first,
                       int end, double level) {
  const double hours = problem.hours;
  StoreColumns store;
  const Store& own = problem.stores[index];
  const auto [least_opening, most_opening] =
      first == 0 ? own.opening_range() : std::pair(level, level);
  Expr before = store.opening = model.named(Label{"opening_level", first, {"storage", index}})
                                    .continuous(least_opening, most_opening);
  for (int t = first; t < end; ++t) {
    const StoragePeriod& limits = own.data.by_period[t];
    const auto named = [&](const char* kind) -> Model& {
      return model.named(Label{kind, t, {"storage", index}});
    };
    const Expr charge = named("charge").continuous(0, limits.max_charge_mw);
    const Expr discharge = named("discharge").continuous(0, limits.max_discharge_mw);
    const Expr after = named("level").continuous(limits.min_level_mwh, limits.max_level_mwh);
    const Expr spill = named("spill").continuous(0, limits.inflow_mw);
    model.minimise(hours * limits.charge_cost_per_mwh * charge +
                   hours * limits.discharge_cost_per_mwh * discharge +
                   hours * limits.spill_cost_per_mwh * spill + own.level_cost(t) * after);
    named("level").add(equal(
        after, (1 - limits.loss_per_period) * before + own.per_charge(t) * charge +
                   own.per_discharge(t) * discharge + own.drift(t) - own.per_inflow(t) * spill));

    const bool has_regimes =
        regimes == Regimes::exact || limits.min_charge_mw > 0 || limits.min_discharge_mw > 0;
    const auto regime = [&](const Expr& rate, double least, double most) {
      if (!has_regimes || (least == 0 && !has_two_regimes(limits))) return Expr();
      Expr active = named("mode").integer(0, 1);
      named("most_rate").add(rate <= most * active);
      named("least_rate").add(rate >= least * active);
      return active;
    };
    store.charging.push_back(regime(charge, limits.min_charge_mw, limits.max_charge_mw));
    store.discharging.push_back(
        regime(discharge, limits.min_discharge_mw, limits.max_discharge_mw));
    if (has_two_regimes(limits) && has_regimes) {
      named("one_mode").add(store.charging.back() + store.discharging.back() <= 1);
    } else if (has_two_regimes(limits)) {
      named("one_mode")
          .add(charge + limits.max_charge_mw / limits.max_discharge_mw * discharge <=
               limits.max_charge_mw);
    }
    store.charge.push_back(charge);
    store.discharge.push_back(discharge);
    store.spill.push_back(spill);
    store.level.push_back(before = after);
  }
  return store;
}

std::pair<bool, bool> regime_of(const StoragePeriod& limits, const StorageSchedule& schedule,
                                int t) {
  const bool charges = schedule.charge[t] > 1e-6;
  return {charges, schedule.discharge[t] > 1e-6 || (!charges && limits.min_discharge_mw == 0)};
}

}  // namespace ucsolve
