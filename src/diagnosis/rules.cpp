#include "diagnosis/rules.hpp"

#include <algorithm>
#include <deque>
#include <span>
#include <utility>

#include "case/layout.hpp"
#include "case/validate.hpp"

namespace ucsolve {
namespace {

constexpr int most_tests_a_kind = 24;

// Each of these lifts a rule, and says whether there was one.

template <class Value>
bool reset(Value& value, const std::type_identity_t<Value>& to = {}) {
  return std::exchange(value, to) != to;
}

template <class Lift>
bool in_each_period(Unit& unit, const Lift& lift) {
  UnitPeriod usual = usual_period(unit);
  bool had = lift(usual) && unit.by_period.empty();
  set_usual_period(unit, std::move(usual));
  for (UnitPeriod& period : unit.by_period) had = lift(period) || had;
  return had;
}

bool lift_ramp(double& ramp, const Unit& unit, double hours) {
  double most = std::max(unit.max_mw, unit.initial.mw + unit.initial.reserve_mw);
  for (const UnitPeriod& period : unit.by_period) most = std::max(most, period.max_mw);
  return std::exchange(ramp, no_limit) * hours < most;
}

bool lift_min_time(double& min_h, const Unit& unit, InitialState state, double hours) {
  const double was = std::exchange(min_h, 0);
  return was > hours || (unit.initial.state == state && unit.initial.hours < was);
}

bool lift_startup_limit(Unit& unit) {
  const bool first = reset(unit.initial.startup_limit_mw);
  return in_each_period(unit,
                        [](UnitPeriod& period) {
                          return std::exchange(period.startup_limit_mw, no_limit) < period.max_mw;
                        }) ||
         first;
}

bool lift_shutdown_limit(Unit& unit) {
  const double before = unit.initial.mw + unit.initial.reserve_mw;
  return in_each_period(unit, [&](UnitPeriod& period) {
    period.shutdown_limit_with_reserve_mw.reset();
    return std::exchange(period.shutdown_limit_mw, no_limit) < std::max(period.max_mw, before);
  });
}

bool lift_min_output(Unit& unit) {
  return in_each_period(unit, [](UnitPeriod& period) {
    if (period.min_mw > 0) period.cost = {{0, 0}, period.cost.back()};
    return reset(period.min_mw);
  });
}

bool lift_fixed_states(Unit& unit) {
  const bool fixed = std::any_of(unit.commitment.begin(), unit.commitment.end(),
                                 [](const std::optional<bool>& on) { return on.has_value(); });
  unit.commitment.clear();
  return reset(unit.must_run) || fixed;
}

bool lift_store_level(Storage& store, double hours) {
  double room = store.initial_level_mwh;
  for (const StoragePeriod& period : store.by_period)
    room += hours * (period.max_charge_mw + period.max_discharge_mw / period.discharge_efficiency);
  store.initial_level_mwh = std::min(room, most_mw / 2);
  for (StoragePeriod& period : store.by_period) {
    period.min_level_mwh = period.loss_per_period = 0;
    period.max_level_mwh = 2 * store.initial_level_mwh;
  }
  return true;
}

bool lift_least_rates(Storage& store) {
  bool had = false;
  for (StoragePeriod& period : store.by_period) {
    had = reset(period.min_charge_mw) || had;
    had = reset(period.min_discharge_mw) || had;
  }
  return had;
}

bool lift_one_mode(Storage& store) {
  bool had = false;
  for (StoragePeriod& period : store.by_period)
    had = (reset(period.simultaneous, true) && period.max_discharge_mw > 0) || had;
  return had;
}

bool lift_line_limit(Line& line) {
  const bool had = has_limits(line) && line.overload_cost_per_mwh.empty();
  line.limit_mw = line.reverse_limit_mw = line.emergency_limit_mw = {};
  return had;
}

bool lift_series(std::vector<double>& series) {
  return reset(series, std::vector<double>(series.size(), 0));
}

int holders_of(RuleKind kind, const Case& input) {
  using enum RuleKind;
  switch (kind) {
    case ramp_down_with_reserve:
    case line_outages:
    case capacity_margin:
      return 1;
    case one_mode:
    case least_rates:
    case store_level:
      return static_cast<int>(input.storage.size());
    case line_limit:
      return static_cast<int>(input.lines.size());
    case renewable_minimum:
      return static_cast<int>(input.renewables.size());
    case reserve:
      return static_cast<int>(input.reserves.size());
    default:
      return static_cast<int>(input.units.size());
  }
}

bool lift(RuleKind kind, int k, Case& input) {
  using enum RuleKind;
  const double hours = input.period_minutes / 60;
  std::vector<Unit>& units = input.units;
  switch (kind) {
    case initial_state:
      return std::exchange(units[k].initial, {}).state != InitialState::free;
    case ramp_down_with_reserve:
      return reset(input.reserve_uses_ramp_down);
    case eligibility:
      return std::exchange(units[k].reserves, std::nullopt).has_value();
    case line_outages:
      return reset(input.outages);
    case one_mode:
      return lift_one_mode(input.storage[k]);
    case least_rates:
      return lift_least_rates(input.storage[k]);
    case min_down:
      return lift_min_time(units[k].min_down_h, units[k], InitialState::off, hours);
    case min_up:
      return lift_min_time(units[k].min_up_h, units[k], InitialState::on, hours);
    case shutdown_limit:
      return lift_shutdown_limit(units[k]);
    case startup_limit:
      return lift_startup_limit(units[k]);
    case ramp_down:
      return lift_ramp(units[k].ramp_down_mw_per_h, units[k], hours);
    case ramp_up:
      return lift_ramp(units[k].ramp_up_mw_per_h, units[k], hours);
    case store_level:
      return lift_store_level(input.storage[k], hours);
    case line_limit:
      return lift_line_limit(input.lines[k]);
    case renewable_minimum:
      return lift_series(input.renewables[k].min_mw);
    case capacity_margin:
      return reset(input.capacity_margin);
    case reserve:
      return lift_series(input.reserves[k].mw) && !input.reserves[k].shortfall_cost_per_mwh;
    case fixed_state:
      return lift_fixed_states(units[k]);
    case min_output:
      return lift_min_output(units[k]);
  }
  return false;
}

// Lifts it from all its holders at once if it can, else from halves, and so on.
std::vector<int> binding_holders(RuleKind kind, Case& input, const IsInfeasible& is_infeasible) {
  std::vector<int> holders;
  Case scratch = input;
  for (int k = 0; k < holders_of(kind, input); ++k) {
    if (lift(kind, k, scratch)) {
      holders.push_back(k);
    } else {
      lift(kind, k, input);
    }
  }
  std::vector<int> binding;
  std::deque<std::span<const int>> open;
  if (!holders.empty()) open.emplace_back(holders);
  for (int tests = 0; !open.empty(); ++tests, open.pop_front()) {
    const std::span<const int> part = open.front();
    if (tests < most_tests_a_kind) {
      scratch = input;
      for (const int k : part) lift(kind, k, scratch);
      const std::optional<bool> infeasible = is_infeasible(scratch);
      if (!infeasible && tests == 0) return {};
      if (infeasible == true) {
        std::swap(input, scratch);
        continue;
      }
    }
    if (part.size() == 1 || tests >= most_tests_a_kind) {
      binding.insert(binding.end(), part.begin(), part.end());
    } else {
      open.insert(open.end(), {part.first(part.size() / 2), part.subspan(part.size() / 2)});
    }
  }
  std::sort(binding.begin(), binding.end());
  return binding;
}

}  // namespace

std::vector<BindingRule> keep_binding_rules(Case& input, const IsInfeasible& is_infeasible) {
  std::vector<BindingRule> rules;
  for (int index = 0; index <= static_cast<int>(RuleKind::min_output); ++index) {
    const auto kind = static_cast<RuleKind>(index);
    std::vector<int> holders = binding_holders(kind, input, is_infeasible);
    if (!holders.empty()) rules.push_back({kind, std::move(holders)});
  }
  return rules;
}

}  // namespace ucsolve
