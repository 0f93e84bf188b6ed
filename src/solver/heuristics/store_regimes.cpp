#include "solver/heuristics/store_regimes.hpp"

#include <cmath>

#include "solver/tuning/tuning.hpp"

namespace ucsolve {
namespace {

constexpr double noise = 1e-7;

struct Interval {
  double low = 0;
  double high = 0;

  bool is_empty() const { return low > high + noise; }
  Interval operator&(const Interval& other) const {
    return {std::max(low, other.low), std::min(high, other.high)};
  }
  double nearest(double value) const { return std::min(std::max(value, low), high); }
};

struct Regime {
  Interval charge;
  Interval discharge;
  Interval gain;  // What a period in this regime can add to the level.
};

std::vector<Regime> regimes_in(const Store& store, int t) {
  const StoragePeriod& limits = store.data.by_period[t];
  const Interval charge{limits.min_charge_mw, limits.max_charge_mw};
  const Interval discharge{limits.min_discharge_mw, limits.max_discharge_mw};
  std::vector<Regime> regimes{{}, {charge, {}}, {{}, discharge}};
  if (limits.simultaneous) regimes.push_back({charge, discharge});
  std::erase_if(regimes,
                [](const Regime& m) { return m.charge.is_empty() || m.discharge.is_empty(); });
  for (Regime& regime : regimes) {
    regime.gain = {store.per_charge(t) * regime.charge.low +
                       store.per_discharge(t) * regime.discharge.high -
                       store.per_inflow(t) * limits.loss_mw,
                   store.per_charge(t) * regime.charge.high +
                       store.per_discharge(t) * regime.discharge.low + store.drift(t)};
  }
  return regimes;
}

std::vector<Interval> merged(std::vector<Interval> all, double wanted) {
  std::erase_if(all, [](const Interval& own) { return own.is_empty(); });
  std::ranges::sort(all, {}, &Interval::low);
  std::vector<Interval> apart;
  for (const Interval& next : all) {
    if (apart.empty() || next.low > apart.back().high + noise) apart.push_back(next);
    apart.back().high = std::max(apart.back().high, next.high);
  }
  std::ranges::sort(apart, {}, [&](auto& own) { return std::abs(own.nearest(wanted) - wanted); });
  // Fixed rates can reach ever more separate levels.
  apart.resize(std::min(apart.size(), tuning::rounding::most_level_ranges));
  return apart;
}

// By period: the levels at its end from which the store can go on to the end of the horizon.
std::vector<std::vector<Interval>> viable_levels(const Store& store, const StorageSchedule& mix,
                                                 double opening) {
  const auto allowed = [&](int t) {
    return Interval{store.data.by_period[t].min_level_mwh, store.data.by_period[t].max_level_mwh};
  };
  std::vector<std::vector<Interval>> viable(store.periods());
  viable.back() = {store.is_cyclic() ? Interval{opening, opening} : allowed(store.periods() - 1)};
  for (int t = store.periods() - 1; t > 0; --t) {
    const double kept = std::max(1e-12, 1 - store.data.by_period[t].loss_per_period);
    std::vector<Interval> before;
    for (const Regime& regime : regimes_in(store, t)) {
      for (const Interval& after : viable[t])
        before.push_back(allowed(t - 1) & Interval{(after.low - regime.gain.high) / kept,
                                                   (after.high - regime.gain.low) / kept});
    }
    viable[t - 1] = merged(std::move(before), mix.level[t - 1]);
  }
  return viable;
}

struct Operation {
  double charge = 0;
  double discharge = 0;
  double spill = 0;
  double level = 0;
};

// The mix's rates as far as the regime allows, changed to come near to `level`. The spill changes
// only if the level `must` be reached.
void steer(const Store& store, int t, const Regime& regime, double level, bool must,
           Operation& operation) {
  const auto change = [&](double& amount, const Interval& range, double effect) {
    const double next = range.nearest(amount + (level - operation.level) / effect);
    operation.level += effect * (next - amount);
    amount = next;
  };
  const Interval spill{0, must ? store.data.by_period[t].inflow_mw : operation.spill};
  if (operation.level < level) change(operation.spill, spill, -store.per_inflow(t));
  change(operation.discharge, regime.discharge, store.per_discharge(t));
  change(operation.charge, regime.charge, store.per_charge(t));
  change(operation.spill, spill, -store.per_inflow(t));
}

}  // namespace

StorageSchedule with_whole_regimes(const Store& store, StorageSchedule mix) {
  const auto [least, most] = store.opening_range();
  double level = std::clamp(store.opening_level(mix), least, most);
  const std::vector<std::vector<Interval>> viable = viable_levels(store, mix, level);
  StorageSchedule whole = mix;
  for (int t = 0; t < store.periods(); ++t) {
    const StoragePeriod& limits = store.data.by_period[t];
    const double kept = (1 - limits.loss_per_period) * level;
    Operation best;
    double least_error = no_limit;
    for (const Regime& regime : regimes_in(store, t)) {
      Operation near{regime.charge.nearest(mix.charge[t]),
                     regime.discharge.nearest(mix.discharge[t]), mix.spill[t]};
      near.level = kept + store.per_charge(t) * near.charge +
                   store.per_discharge(t) * near.discharge + store.drift(t) -
                   store.per_inflow(t) * near.spill;
      steer(store, t, regime, mix.level[t], false, near);
      for (const Interval& levels : viable[t]) {
        const Interval open = levels & Interval{kept + regime.gain.low, kept + regime.gain.high};
        if (open.is_empty()) continue;
        Operation operation = near;
        steer(store, t, regime, open.nearest(near.level), true, operation);
        const double power =
            operation.discharge - operation.charge - mix.discharge[t] + mix.charge[t];
        const double error =
            std::abs(operation.level - mix.level[t]) +
            store.per_inflow(t) *
                (std::abs(power) / 2 + 2 * std::max(0.0, operation.spill - mix.spill[t]));
        if (error >= least_error) continue;
        least_error = error;
        best = operation;
      }
    }
    if (least_error == no_limit) return mix;
    whole.charge[t] = best.charge;
    whole.discharge[t] = best.discharge;
    whole.spill[t] = best.spill;
    whole.level[t] = level = best.level;
  }
  return whole;
}

}  // namespace ucsolve
