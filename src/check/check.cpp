// The checker reads the case as the user wrote it, in hours and MW. It shares no rule with the
// models or the pricing, so that a mistake there cannot hide here.
#include "check/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "case/validate.hpp"

namespace ucsolve {
namespace {

constexpr double unit_tolerance_mw = 1e-4;
constexpr double system_tolerance_mw = 1e-3;
constexpr double time_tolerance_h = 1e-9;

double hourly_cost(const Unit& unit, double mw) {
  const std::vector<CostPoint>& points = unit.cost;
  if (points.size() == 1) return points[0].cost_per_h;
  size_t right = 1;
  while (right + 1 < points.size() && points[right].mw < mw) ++right;
  const CostPoint& left = points[right - 1];
  const double share = (mw - left.mw) / (points[right].mw - left.mw);
  return std::lerp(left.cost_per_h, points[right].cost_per_h, share);
}

double startup_cost(const Unit& unit, double hours_off) {
  double cost = unit.startup_cost.empty() ? 0 : unit.startup_cost.front().cost;
  for (const StartupCost& entry : unit.startup_cost) {
    if (entry.after_h <= hours_off + time_tolerance_h) cost = entry.cost;
  }
  return cost;
}

bool is_series(const std::vector<double>& values, int periods) {
  return std::ssize(values) == periods &&
         std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); });
}

void check_shape(const Case& input, const Schedule& schedule, Verdict& verdict) {
  if (schedule.units.size() != input.units.size() ||
      schedule.renewables.size() != input.renewables.size()) {
    verdict.violations.emplace_back("The schedule does not have the case's units and renewables.");
    return;
  }
  const auto misfit = [&](const std::string& name) {
    verdict.violations.push_back(
        fmt::format("{}: each series must hold {} finite numbers.", name, input.periods));
  };
  for (size_t g = 0; g < input.units.size(); ++g) {
    const UnitSchedule& unit = schedule.units[g];
    if (std::ssize(unit.on) != input.periods || !is_series(unit.power, input.periods) ||
        !is_series(unit.reserve, input.periods)) {
      misfit(input.units[g].name);
    }
  }
  for (size_t g = 0; g < input.renewables.size(); ++g) {
    if (!is_series(schedule.renewables[g].power, input.periods)) misfit(input.renewables[g].name);
  }
}

// Walks through one unit's schedule, keeping the state of the period before.
class UnitWalk {
 public:
  UnitWalk(const Unit& unit, double period_h, Verdict& verdict)
      : unit_(unit), period_h_(period_h), verdict_(verdict) {}

  void run(const UnitSchedule& schedule) {
    const bool free = unit_.initial.state == InitialState::free;
    was_on_ = free ? schedule.on[0] != 0 : unit_.initial.state == InitialState::on;
    hours_in_state_ = free ? no_limit : unit_.initial.hours;
    last_power_ = unit_.initial.mw;
    for (t_ = 0; t_ < schedule.on.size(); ++t_) {
      const bool on = schedule.on[t_] != 0;
      const double power = schedule.power[t_];
      const double reserve = schedule.reserve[t_];
      if (on && schedule.on[t_] != 1) broken(fmt::format("on is {}, not 0 or 1", schedule.on[t_]));
      limits(on, power, reserve);
      if (on && was_on_ && !(free && t_ == 0)) ramps(power, reserve);
      if (on && !was_on_) start(power, reserve);
      if (!on && was_on_) stop();
      if (on) verdict_.cost += hourly_cost(unit_, power) * period_h_;
      hours_in_state_ = (on == was_on_ ? hours_in_state_ : 0) + period_h_;
      was_on_ = on;
      last_power_ = power;
      last_reserve_ = reserve;
    }
  }

 private:
  void broken(const std::string& text) {
    verdict_.violations.push_back(fmt::format("{}, period {}: {}.", unit_.name, t_ + 1, text));
  }

  void at_most(std::string_view what, double mw, std::string_view rule, double limit) {
    if (mw <= limit + unit_tolerance_mw) return;
    broken(fmt::format("{} is {:.4f} MW, but {} allows {:.4f}", what, mw, rule, limit));
  }

  void limits(bool on, double power, double reserve) {
    if (reserve < -unit_tolerance_mw) broken(fmt::format("reserve is negative ({} MW)", reserve));
    if (!on) {
      if (unit_.must_run) broken("it is off, but must_run is set");
      at_most("output", std::abs(power), "being off", 0);
      at_most("reserve", reserve, "being off", 0);
      return;
    }
    if (power < unit_.min_mw - unit_tolerance_mw) {
      broken(fmt::format("output is {:.4f} MW, below min_mw {}", power, unit_.min_mw));
    }
    at_most("output plus reserve", power + reserve, "max_mw", unit_.max_mw);
  }

  void ramps(double power, double reserve) {
    at_most("the rise in output, plus reserve,", power + reserve - last_power_, "ramp_up_mw_per_h",
            unit_.ramp_up_mw_per_h * period_h_);
    at_most("the fall in output", last_power_ - power, "ramp_down_mw_per_h",
            unit_.ramp_down_mw_per_h * period_h_);
  }

  void start(double power, double reserve) {
    if (hours_in_state_ < unit_.min_down_h - time_tolerance_h) {
      broken(fmt::format("it starts after {:g} h off, but min_down_h is {}", hours_in_state_,
                         unit_.min_down_h));
    }
    at_most("output plus reserve", power + reserve, "startup_limit_mw", unit_.startup_limit_mw);
    verdict_.cost += startup_cost(unit_, hours_in_state_);
  }

  void stop() {
    if (hours_in_state_ < unit_.min_up_h - time_tolerance_h) {
      broken(fmt::format("it stops after {:g} h on, but min_up_h is {}", hours_in_state_,
                         unit_.min_up_h));
    }
    at_most("output before the stop", last_power_, "shutdown_limit_mw", unit_.shutdown_limit_mw);
    if (last_reserve_ > 0) {
      at_most("output plus reserve before the stop", last_power_ + last_reserve_,
              "the shut-down limit",
              unit_.shutdown_limit_with_reserve_mw.value_or(unit_.shutdown_limit_mw));
    }
    verdict_.cost += unit_.shutdown_cost;
  }

  const Unit& unit_;
  double period_h_;
  Verdict& verdict_;
  size_t t_ = 0;
  bool was_on_ = false;
  double hours_in_state_ = 0;
  double last_power_ = 0;
  double last_reserve_ = 0;
};

void check_system(const Case& input, const Schedule& schedule, int t, Verdict& verdict) {
  const auto broken = [&](const std::string& text) {
    verdict.violations.push_back(fmt::format("Period {}: {}.", t + 1, text));
  };
  double supply = 0;
  double reserve = 0;
  double online = 0;
  for (size_t g = 0; g < input.units.size(); ++g) {
    supply += schedule.units[g].power[t];
    reserve += schedule.units[g].reserve[t];
    if (schedule.units[g].on[t]) online += input.units[g].max_mw;
  }
  for (size_t g = 0; g < input.renewables.size(); ++g) {
    const Renewable& source = input.renewables[g];
    const double power = schedule.renewables[g].power[t];
    supply += power;
    if (power < source.min_mw[t] - unit_tolerance_mw ||
        power > source.max_mw[t] + unit_tolerance_mw) {
      broken(fmt::format("{} gives {:.4f} MW, outside its limits of {} to {}", source.name, power,
                         source.min_mw[t], source.max_mw[t]));
    }
  }
  if (std::abs(supply - input.load_mw[t]) > system_tolerance_mw) {
    broken(
        fmt::format("output adds up to {:.4f} MW, but the load is {}", supply, input.load_mw[t]));
  }
  if (!input.reserve_mw.empty() && reserve < input.reserve_mw[t] - system_tolerance_mw) {
    broken(fmt::format("reserve adds up to {:.4f} MW, but reserve_mw is {}", reserve,
                       input.reserve_mw[t]));
  }
  if (input.capacity_margin.empty()) return;
  const double needed = (1 + input.capacity_margin[t]) * input.load_mw[t];
  if (online < needed - system_tolerance_mw) {
    broken(fmt::format("{:.4f} MW is online, but capacity_margin asks for {:.4f}", online, needed));
  }
}

}  // namespace

Verdict check_valid_case(const Case& input, const Schedule& schedule) {
  Verdict verdict;
  check_shape(input, schedule, verdict);
  if (!verdict.violations.empty()) return verdict;
  for (size_t g = 0; g < input.units.size(); ++g) {
    UnitWalk(input.units[g], input.period_minutes / 60, verdict).run(schedule.units[g]);
  }
  for (int t = 0; t < input.periods; ++t) check_system(input, schedule, t, verdict);
  return verdict;
}

Verdict check(const Case& input, const Schedule& schedule) {
  validate(input);
  return check_valid_case(input, schedule);
}

}  // namespace ucsolve
