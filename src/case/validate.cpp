#include "case/validate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_set>

#include "case/curve.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

// Beyond these sizes, doubles no longer resolve the checker's tolerances.
constexpr double most_mw = 1e9;
constexpr double most_cost = 1e13;
constexpr double curve_end_tolerance_mw = 1e-6;

class Examiner {
 public:
  Examiner(const Case& input, bool nan_is_fault) : input_(input), nan_is_fault_(nan_is_fault) {}

  Findings run() {
    system();
    for (const Unit& unit : input_.units) thermal(unit);
    names_.clear();
    for (const Renewable& source : input_.renewables) renewable(source);
    return std::move(findings_);
  }

 private:
  void fault(const std::string& text) { findings_.faults.push_back(place_ + text); }
  void warn(const std::string& text) { findings_.warnings.push_back(place_ + text); }

  void range(std::string_view key, double value, double least, double most) {
    if (std::isnan(value) && nan_is_fault_) fault(fmt::format("{} is not a number.", key));
    if (value < least) fault(fmt::format("{} is {}, but must be at least {}.", key, value, least));
    if (value > most) fault(fmt::format("{} is {}, but must be at most {}.", key, value, most));
  }

  void series(std::string_view key, const std::vector<double>& values, double least, double most) {
    if (input_.periods >= 1 && std::ssize(values) != input_.periods) {
      fault(
          fmt::format("{} has {} values, but periods is {}.", key, values.size(), input_.periods));
    }
    for (size_t t = 0; t < values.size(); ++t) {
      if (values[t] >= least && values[t] <= most) continue;
      range(fmt::format("{} in period {}", key, t + 1), values[t], least, most);
    }
  }

  void enter(std::string_view kind, const std::string& name) {
    place_ = fmt::format("{} \"{}\": ", kind, name);
    if (name.empty()) fault("the name is empty.");
    if (!names_.insert(name).second) fault("the name is used twice; names must differ.");
  }

  void system() {
    if (nan_is_fault_) range("periods", input_.periods, 1, most_periods);
    range("period_minutes", input_.period_minutes, 0.01, 1e6);
    series("load_mw", input_.load_mw, 0, most_mw);
    if (!input_.reserve_mw.empty()) series("reserve_mw", input_.reserve_mw, 0, most_mw);
    if (!input_.capacity_margin.empty()) series("capacity_margin", input_.capacity_margin, -1, 1e3);
    const auto count = static_cast<double>(input_.units.size() + input_.renewables.size());
    range("the number of units", count, 0, most_units);
    range("units times periods", count * input_.periods, -no_limit, most_unit_periods);
  }

  void thermal(const Unit& unit) {
    enter("unit", unit.name);
    range("min_mw", unit.min_mw, 0, most_mw);
    range("max_mw", unit.max_mw, 0, most_mw);
    if (unit.min_mw > unit.max_mw) {
      fault(fmt::format("min_mw {} is above max_mw {}.", unit.min_mw, unit.max_mw));
    }
    range("min_up_h", unit.min_up_h, 0, 1e9);
    range("min_down_h", unit.min_down_h, 0, 1e9);
    range("ramp_up_mw_per_h", unit.ramp_up_mw_per_h, 0, no_limit);
    range("ramp_down_mw_per_h", unit.ramp_down_mw_per_h, 0, no_limit);
    range("shutdown_cost", unit.shutdown_cost, 0, most_cost);
    run_limits(unit);
    startup_costs(unit);
    curve(unit);
    initial(unit);
  }

  void run_limits(const Unit& unit) {
    range("startup_limit_mw", unit.startup_limit_mw, 0, no_limit);
    range("shutdown_limit_mw", unit.shutdown_limit_mw, 0, no_limit);
    if (unit.shutdown_limit_with_reserve_mw) {
      range("shutdown_limit_with_reserve_mw", *unit.shutdown_limit_with_reserve_mw,
            unit.shutdown_limit_mw, no_limit);
    }
    if (unit.startup_limit_mw < unit.min_mw) {
      warn(fmt::format("startup_limit_mw {} is below min_mw {}, so it can never start.",
                       unit.startup_limit_mw, unit.min_mw));
    }
    if (unit.shutdown_limit_mw < unit.min_mw) {
      warn(fmt::format("shutdown_limit_mw {} is below min_mw {}, so it can never stop.",
                       unit.shutdown_limit_mw, unit.min_mw));
    }
  }

  void startup_costs(const Unit& unit) {
    double hotter = -no_limit;
    for (const StartupCost& entry : unit.startup_cost) {
      range("startup_cost", entry.cost, 0, most_cost);
      range("after_h of startup_cost", entry.after_h, 0, 1e9);
      if (entry.after_h <= hotter) {
        fault(fmt::format("startup_cost has after_h {} behind {}; list the hottest start first.",
                          entry.after_h, hotter));
      }
      hotter = entry.after_h;
    }
  }

  void curve(const Unit& unit) {
    if (unit.cost.empty()) return fault("cost has no points.");
    bool rising = true;
    double previous = -no_limit;
    for (const CostPoint& point : unit.cost) {
      range("the output of a cost point", point.mw, 0, most_mw);
      range("the cost of a cost point", point.cost_per_h, -most_cost, most_cost);
      if (point.mw <= previous) {
        fault(fmt::format("the cost point at {} MW follows one at {} MW; outputs must rise.",
                          point.mw, previous));
      }
      rising = rising && point.mw > previous && std::isfinite(point.cost_per_h);
      previous = point.mw;
    }
    if (!rising || unit.min_mw > unit.max_mw) return;
    if (unit.cost.front().mw > unit.min_mw + curve_end_tolerance_mw ||
        unit.cost.back().mw < unit.max_mw - curve_end_tolerance_mw) {
      fault(fmt::format("the cost points reach from {} to {} MW, but must cover {} to {} MW.",
                        unit.cost.front().mw, unit.cost.back().mw, unit.min_mw, unit.max_mw));
    }
    if (const CostPoint* point = first_concave_point(unit.cost)) {
      fault(fmt::format("the cost is not convex near {} MW; the cost of one more MW must not fall.",
                        point->mw));
    }
  }

  void initial(const Unit& unit) {
    const Initial& before = unit.initial;
    range("the initial hours", before.hours, 0, 1e9);
    range("the initial mw", before.mw, 0, most_mw);
    if (before.state == InitialState::off && before.mw > 0) {
      fault(fmt::format("it is initially off, but its initial mw is {}.", before.mw));
    }
    const bool outside = before.mw < unit.min_mw - 1e-4 || before.mw > unit.max_mw + 1e-4;
    if (before.state == InitialState::on && outside) {
      warn(fmt::format("the initial mw {} is outside its limits of {} to {} MW.", before.mw,
                       unit.min_mw, unit.max_mw));
    }
  }

  void renewable(const Renewable& source) {
    enter("renewable", source.name);
    series("min_mw", source.min_mw, 0, most_mw);
    series("max_mw", source.max_mw, 0, most_mw);
    for (size_t t = 0; t < std::min(source.min_mw.size(), source.max_mw.size()); ++t) {
      if (source.min_mw[t] > source.max_mw[t]) {
        fault(fmt::format("in period {}, min_mw {} is above max_mw {}.", t + 1, source.min_mw[t],
                          source.max_mw[t]));
      }
    }
  }

  const Case& input_;
  bool nan_is_fault_;
  std::string place_;
  std::unordered_set<std::string_view> names_;
  Findings findings_;
};

}  // namespace

Findings examine(const Case& input) { return Examiner(input, false).run(); }

void validate(const Case& input) {
  const Findings findings = Examiner(input, true).run();
  if (!findings.faults.empty()) throw InputError(findings.faults);
}

}  // namespace ucsolve
