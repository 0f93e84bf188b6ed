#include "diagnosis/relaxed_case.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "case/layout.hpp"
#include "case/window.hpp"
#include "diagnosis/reach.hpp"

namespace ucsolve {
namespace {

// Breaking a rule costs less than shedding load to keep it, so that the rule is named as the cause.
constexpr double surplus_weight = 1.05;
constexpr double balance_weight = 1;
constexpr double reserve_weight = 0.8;
constexpr double margin_weight = 0.7;
constexpr double line_weight = 0.5;

void remove_costs(Case& input) {
  const auto flatten = [](std::vector<CostPoint>& curve) {
    for (CostPoint& point : curve) point.cost_per_h = 0;
  };
  for (Unit& unit : input.units) {
    unit.startup_cost.clear();
    unit.shutdown_cost = unit.exact_quadratic_cost = 0;
    flatten(unit.cost);
    for (UnitPeriod& period : unit.by_period) flatten(period.cost);
  }
  for (Renewable& source : input.renewables) source.cost_per_mwh.clear();
  for (FlexibleLoad& load : input.flexible_loads) load.value_per_mwh.assign(input.periods, 0);
  for (Storage& store : input.storage) {
    for (StoragePeriod& period : store.by_period)
      period.charge_cost_per_mwh = period.discharge_cost_per_mwh = 0;
  }
}

// The periods before the last can keep every rule, so they are made to.
std::vector<double> weights(const Case& input, double weight) {
  std::vector<double> series(input.periods, 1000 * weight);
  series.back() = weight;
  return series;
}

// A surplus goes where it may arise. Load that is not served is shortage, so only a store can need
// more.
void add_slacks(Case& input) {
  std::map<std::string, double> surplus;
  std::map<std::string, double> need;
  for (const Unit& unit : input.units) {
    double most = unit.max_mw;
    for (const UnitPeriod& period : unit.by_period) most = std::max(most, period.max_mw);
    surplus[unit.bus] += most;
  }
  for (const Renewable& source : input.renewables)
    surplus[source.bus] += *std::max_element(source.min_mw.begin(), source.min_mw.end());
  for (const Bus& bus : input.buses)
    surplus[bus.name] -= std::min(0.0, *std::min_element(bus.load_mw.begin(), bus.load_mw.end()));
  for (const Storage& store : input.storage) {
    double most = 0;
    for (const StoragePeriod& period : store.by_period)
      most = std::max({most, period.max_charge_mw, period.max_discharge_mw});
    surplus[store.bus] += most;
    need[store.bus] += most;
  }
  const auto series = [&](double value) {
    return std::vector<double>(input.periods, std::min(value, 1e9));
  };
  const std::string load_prefix = unused_prefix(input.flexible_loads);
  const std::string source_prefix = unused_prefix(input.renewables);
  for (const auto& [bus, mw] : surplus) {
    if (mw > 0)
      input.flexible_loads.push_back(
          {load_prefix + bus, series(mw), weights(input, -surplus_weight), bus});
  }
  for (const auto& [bus, mw] : need)
    input.renewables.push_back(
        {source_prefix + bus, series(0), series(mw), weights(input, 1.1 * balance_weight), bus});
}

// Nine of each power of ten, which are grouped, make up any amount to five digits.
void add_idle_capacity(Case& input) {
  const std::vector<double> load = total_load(input);
  double needed = 0;
  for (size_t t = 0; t < input.capacity_margin.size(); ++t)
    needed = std::max(needed, (1 + input.capacity_margin[t]) * load[t]);
  const std::string prefix = unused_prefix(input.units);
  for (int digit = 0; needed > 0 && digit < 5; ++digit) {
    const double mw = std::pow(10.0, std::floor(std::log10(needed)) - digit);
    for (int copy = 0; copy < 9; ++copy) {
      input.units.push_back({.name = prefix + std::to_string(input.units.size()),
                             .max_mw = mw,
                             .ramp_up_mw_per_h = 0,
                             .startup_limit_mw = 0,
                             .cost = {{0, margin_weight * mw}, {mw, margin_weight * mw}},
                             .initial = {InitialState::off, 1},
                             .bus = input.buses.empty() ? "" : input.buses.front().name,
                             .reserves = std::vector<std::string>()});
    }
  }
}

}  // namespace

Case relaxed_case(const Case& input) {
  Case relaxed = input;
  remove_costs(relaxed);
  add_slacks(relaxed);
  add_idle_capacity(relaxed);
  // A rule that has a price already is no cause.
  relaxed.shortage_cost_per_mwh =
      weights(input, input.shortage_cost_per_mwh.empty() ? balance_weight : 0);
  for (Reserve& reserve : relaxed.reserves)
    reserve.shortfall_cost_per_mwh = reserve.shortfall_cost_per_mwh ? 0 : reserve_weight;
  for (Line& line : relaxed.lines) {
    if (line.overload_cost_per_mwh.empty()) {
      line.overload_cost_per_mwh = weights(input, line_weight);
    } else {
      line = {line.name, line.from, line.to, line.reactance_pu,   {},
              {},        {},        {},      line.phase_shift_deg};
    }
  }
  return relaxed;
}

Case without_commitment(const Case& input, const Problem& problem) {
  Case loose = input;
  loose.units.clear();
  loose.storage.clear();
  loose.reserves.clear();
  loose.capacity_margin.clear();
  loose.limits.clear();
  const std::string prefix = unused_prefix(input.renewables) + unused_prefix(input.flexible_loads);
  const auto name = [&] { return prefix + std::to_string(loose.renewables.size()); };
  const Series zeros(input.periods, 0);
  for (int g = 0; g < problem.size(); ++g) {
    Reach reach(problem.plants[g], input.periods);
    for (int t = 0; t < input.periods; ++t)
      reach.most[t] = std::max(most_output(input.units[g], reach, t), reach.least[t]);
    loose.renewables.push_back({name(), reach.least, reach.most, {}, input.units[g].bus});
  }
  for (const Storage& store : input.storage) {
    Series charge;
    Series discharge;
    for (const StoragePeriod& period : store.by_period) {
      charge.push_back(period.max_charge_mw);
      discharge.push_back(period.max_discharge_mw);
    }
    loose.flexible_loads.push_back({name(), charge, zeros, store.bus});
    loose.renewables.push_back({name(), zeros, discharge, {}, store.bus});
  }
  return loose;
}

}  // namespace ucsolve
