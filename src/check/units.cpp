#include <fmt/format.h>

#include <cmath>
#include <string_view>

#include "case/clock.hpp"
#include "check/check.hpp"

namespace ucsolve {
namespace {

constexpr double time_tolerance_h = 1e-9;

double hourly_cost(const UnitPeriod& unit, double mw) {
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

// Walks through one unit's schedule, keeping the state of the period before.
class UnitWalk {
 public:
  UnitWalk(const Case& input, const Unit& unit, Audit& verdict)
      : input_(input),
        unit_(unit),
        usual_(usual_period(unit)),
        period_h_(input.period_minutes / 60),
        verdict_(verdict) {}

  void run(const UnitSchedule& schedule) {
    const bool free = unit_.initial.state == InitialState::free;
    was_on_ = free ? schedule.on[0] != 0 : unit_.initial.state == InitialState::on;
    hours_in_state_ = free ? no_limit : unit_.initial.hours;
    in_initial_run_ = was_on_;
    last_power_ = unit_.initial.mw;
    last_reserve_ = free ? 0 : unit_.initial.reserve_mw;
    for (t_ = 0; t_ < schedule.on.size(); ++t_) {
      const bool on = schedule.on[t_] != 0;
      const double power = schedule.power[t_];
      const double reserve = schedule.reserve[t_];
      if (on && schedule.on[t_] != 1) broken(fmt::format("on is {}, not 0 or 1", schedule.on[t_]));
      limits(on, power, reserve);
      split(schedule);
      if (on && was_on_ && !(free && t_ == 0)) ramps(power, reserve);
      if (on && !was_on_) start(power, reserve);
      if (!on && was_on_) stop();
      if (on) verdict_.charge(hourly_cost(in(t_), power) * period_h_);
      if (on) verdict_.charge(unit_.exact_quadratic_cost * power * power * period_h_);
      hours_in_state_ = (on == was_on_ ? hours_in_state_ : 0) + period_h_;
      in_initial_run_ = in_initial_run_ && on;
      down_for_outage_ = !on && (down_for_outage_ || is_out());
      was_on_ = on;
      last_power_ = power;
      last_reserve_ = reserve;
    }
  }

 private:
  const UnitPeriod& in(size_t t) const {
    return unit_.by_period.empty() ? usual_ : unit_.by_period[t];
  }

  bool is_out() const { return in(t_).max_mw == 0 && in(t_).min_mw > 0; }

  void broken(const std::string& text) {
    verdict_.violations.push_back(
        fmt::format("{}, {}: {}.", unit_.name, period_label(input_, static_cast<int>(t_)), text));
  }

  void at_most(std::string_view what, double mw, std::string_view rule, double limit) {
    if (mw <= limit + verdict_.unit_tolerance_mw) return;
    broken(fmt::format("{} is {:.4f} MW, but {} allows {:.4f}", what, mw, rule, limit));
  }

  void split(const UnitSchedule& schedule) {
    double sum = 0;
    for (const std::vector<double>& part : schedule.reserves) {
      if (part[t_] < -verdict_.unit_tolerance_mw)
        broken(fmt::format("a part of its reserve is negative ({} MW)", part[t_]));
      sum += part[t_];
    }
    at_most("the sum of its reserves", sum, "its reserve", schedule.reserve[t_]);
  }

  void limits(bool on, double power, double reserve) {
    if (reserve < -verdict_.unit_tolerance_mw)
      broken(fmt::format("reserve is negative ({} MW)", reserve));
    if (!unit_.commitment.empty() && unit_.commitment[t_] == !on)
      broken(fmt::format("it is {}, against its commitment", on ? "on" : "off"));
    if (!on) {
      const bool resting =
          down_for_outage_ && hours_in_state_ < unit_.min_down_h - time_tolerance_h;
      if (unit_.must_run && !is_out() && !resting) broken("it is off, but must_run is set");
      at_most("output", std::abs(power), "being off", 0);
      at_most("reserve", reserve, "being off", 0);
      return;
    }
    if (is_out()) return broken("it is on, but its max_mw of 0 states an outage");
    if (power < in(t_).min_mw - verdict_.unit_tolerance_mw) {
      broken(fmt::format("output is {:.4f} MW, below min_mw {}", power, in(t_).min_mw));
    }
    at_most("output plus reserve", power + reserve, "max_mw", in(t_).max_mw);
  }

  void ramps(double power, double reserve) {
    at_most("the rise in output, plus reserve,", power + reserve - last_power_, "ramp_up_mw_per_h",
            unit_.ramp_up_mw_per_h * period_h_);
    at_most("the fall in output", last_power_ - power, "ramp_down_mw_per_h",
            unit_.ramp_down_mw_per_h * period_h_);
    if (!input_.reserve_uses_ramp_down || last_reserve_ <= 0) return;
    at_most("the fall from output plus reserve", last_power_ + last_reserve_ - power,
            "ramp_down_mw_per_h", unit_.ramp_down_mw_per_h * period_h_);
  }

  void start(double power, double reserve) {
    if (hours_in_state_ < unit_.min_down_h - time_tolerance_h) {
      broken(fmt::format("it starts after {:g} h off, but min_down_h is {}", hours_in_state_,
                         unit_.min_down_h));
    }
    const double usual_limit = in(t_).startup_limit_mw;
    at_most("output plus reserve", power + reserve, "startup_limit_mw",
            t_ == 0 ? unit_.initial.startup_limit_mw.value_or(usual_limit) : usual_limit);
    verdict_.charge(startup_cost(unit_, hours_in_state_));
  }

  void stop() {
    verdict_.charge(unit_.shutdown_cost);
    // What was decided before the horizon gives way to an outage.
    const bool forced = is_out() && in_initial_run_;
    if (forced && t_ == 0) return;
    if (!forced && hours_in_state_ < unit_.min_up_h - time_tolerance_h) {
      broken(fmt::format("it stops after {:g} h on, but min_up_h is {}", hours_in_state_,
                         unit_.min_up_h));
    }
    const UnitPeriod& last = in(t_ == 0 ? 0 : t_ - 1);
    at_most("output before the stop", last_power_, "shutdown_limit_mw", last.shutdown_limit_mw);
    if (last_reserve_ > 0) {
      at_most("output plus reserve before the stop", last_power_ + last_reserve_,
              "the shut-down limit",
              last.shutdown_limit_with_reserve_mw.value_or(last.shutdown_limit_mw));
    }
  }

  const Case& input_;
  const Unit& unit_;
  UnitPeriod usual_;
  double period_h_;
  Audit& verdict_;
  size_t t_ = 0;
  bool was_on_ = false;
  bool in_initial_run_ = false;
  bool down_for_outage_ = false;
  double hours_in_state_ = 0;
  double last_power_ = 0;
  double last_reserve_ = 0;
};

}  // namespace

void check_unit(const Case& input, const Unit& unit, const UnitSchedule& schedule, Audit& verdict) {
  UnitWalk(input, unit, verdict).run(schedule);
}

}  // namespace ucsolve
