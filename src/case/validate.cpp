#include "case/validate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "case/clock.hpp"
#include "case/curve.hpp"
#include "case/fields.hpp"
#include "case/outage.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

constexpr double curve_end_tolerance_mw = 1e-6;

class Examiner {
 public:
  Examiner(const Case& input, bool nan_is_fault) : input_(input), nan_is_fault_(nan_is_fault) {}

  Findings run() {
    check(input_);
    outages();
    return std::move(findings_);
  }

 private:
  void fault(const std::string& text) { record(findings_.faults, place_ + text); }
  void warn(const std::string& text) { record(findings_.warnings, place_ + text); }

  void range(std::string_view key, double value, double least, double most) {
    if (std::isnan(value) && nan_is_fault_) fault(fmt::format("{} is not a number.", key));
    if (value < least) fault(fmt::format("{} is {}, but must be at least {}.", key, value, least));
    if (value > most) fault(fmt::format("{} is {}, but must be at most {}.", key, value, most));
  }

  void series(std::string_view key, const std::vector<double>& values, double least, double most) {
    one_a_period(key, values.size());
    for (size_t t = 0; t < values.size() && findings_.faults.size() < most_findings; ++t) {
      if ((values[t] >= least && values[t] <= most) || (std::isnan(values[t]) && !nan_is_fault_))
        continue;
      range(fmt::format("{} in period {}", key, t + 1), values[t], least, most);
    }
  }

  void one_a_period(std::string_view key, size_t size) {
    if (input_.periods >= 1 && size != static_cast<size_t>(input_.periods)) {
      fault(fmt::format("{} has {} values, but periods is {}.", key, size, input_.periods));
    }
  }

  void not_above(std::string_view low_key, double low, std::string_view high_key, double high) {
    if (low > high) fault(fmt::format("{} {} is above {} {}.", low_key, low, high_key, high));
  }

  void at_bus(std::string_view key, const std::string& name) {
    if (input_.buses.empty() ? name.empty() : buses_.contains(name)) return;
    fault(name.empty() ? fmt::format("{} is missing; the case has buses.", key)
                       : fmt::format("{} \"{}\" is not among the buses.", key, name));
  }

  // What the table of fields says of each member. Every other rule is in a thing's `check`.
  template <class Thing>
  void ranges(const Thing& thing, const std::string& prefix = "") {
    each_field<Thing>([&](const auto& field) { member(field, prefix, thing.*field.member); });
  }

  template <class Value>
  void member(const FieldSpec& field, const std::string& prefix, const Value& value) {
    const FieldType& type = field.type;
    if constexpr (std::is_same_v<Value, double>) {
      if (!(value >= type.least && value <= type.most))
        range(prefix + std::string(field.key), value, type.least, type.most);
    } else if constexpr (std::is_same_v<Value, std::optional<double>>) {
      if (value) member(field, prefix, *value);
    } else if constexpr (std::is_same_v<Value, std::vector<double>>) {
      if (!value.empty() || field.absent.always_has_value())
        series(field.key, value, type.least, type.most);
    } else if constexpr (std::is_same_v<Value, std::string>) {
      if (type.form == Form::bus) at_bus(field.key, value);
    } else if constexpr (requires { value.front().name; }) {
      each(type.unit, value);
    } else if constexpr (requires { requires Record<typename Value::value_type>; }) {
      if (!value.empty() || !std::is_same_v<Value, std::vector<UnitPeriod>>) each_period(value);
    }
  }

  template <class Named>
  void each(std::string_view kind, const std::vector<Named>& things) {
    std::unordered_set<std::string_view> names;
    for (const Named& thing : things) {
      place_ = fmt::format("{} \"{}\": ", kind, thing.name);
      if (thing.name.empty()) fault("the name is empty.");
      if (!names.insert(thing.name).second) fault("the name is used twice; names must differ.");
      check(thing);
    }
    place_.clear();
  }

  // Ends at the first period with a finding, since the next ones usually repeat it.
  template <class Period>
  void each_period(const std::vector<Period>& periods) {
    one_a_period("by_period", periods.size());
    const std::string place = place_;
    const size_t faults = findings_.faults.size();
    const size_t warnings = findings_.warnings.size();
    for (size_t t = 0; t < periods.size() && findings_.faults.size() == faults; ++t) {
      place_ = fmt::format("{}in period {}, ", place, t + 1);
      check(periods[t]);
      findings_.warnings.resize(std::min(findings_.warnings.size(), warnings + 1));
    }
    place_ = place;
  }

  template <class Thing>
  void check(const Thing& thing) {
    ranges(thing);
  }

  void check(const Case& input) {
    if (nan_is_fault_) range("periods", input.periods, 1, most_periods);
    if (!input.start_time.empty()) start_time();
    if (input.buses.empty() && input.load_mw.empty()) one_a_period("load_mw", 0);
    if (!input.buses.empty() && !input.load_mw.empty())
      fault("load_mw stands beside buses; give each bus its load instead.");
    const auto count = static_cast<double>(input.units.size() + input.renewables.size());
    range("the number of units", count, 0, most_units);
    range("units times periods", count * input.periods, -no_limit, most_unit_periods);
    ranges(input);
  }

  void start_time() {
    const std::optional<Time> start = parse_time(input_.start_time);
    if (!start) {
      return fault(
          fmt::format("start_time is \"{:.40}\", but must be an ISO 8601 time, such as "
                      "2030-01-05T17:00 or 2030-01-05T17:00+01:00.",
                      input_.start_time));
    }
    if (input_.periods * input_.period_minutes > minutes_between(*start, last_time))
      fault("the periods from start_time run past the year 9999.");
  }

  void check(const Unit& unit) {
    if (unit.by_period.empty()) check(usual_period(unit));
    ranges(unit);
    if (!unit.commitment.empty()) one_a_period("commitment", unit.commitment.size());
    for (const std::string& name : unit.reserves.value_or(std::vector<std::string>())) {
      if (!reserves_.contains(name))
        fault(fmt::format("the reserve \"{}\" is not among the case's reserves.", name));
    }
    startup_costs(unit);
    initial(unit);
    const auto fits = [&](size_t size) {
      return size == 0 || std::cmp_equal(size, input_.periods);
    };
    if (fits(unit.by_period.size()) && fits(unit.commitment.size())) unit_outages(unit);
  }

  void unit_outages(const Unit& unit) {
    const bool is_ever_out = has_outage(unit);
    for (int t = 0; is_ever_out && t < std::ssize(unit.commitment); ++t) {
      if (is_out(unit, t) && unit.commitment[t] == true) {
        return fault(fmt::format(
            "in period {}, its commitment fixes it on, but its max_mw of 0 states an outage.",
            t + 1));
      }
      if (!is_out(unit, t) && unit.must_run && unit.commitment[t] == false) {
        return fault(fmt::format(
            "in period {}, its commitment fixes it off, but must_run is set; only an outage, a "
            "max_mw of 0, overrides must_run.",
            t + 1));
      }
    }
    const auto& periods = unit.by_period;
    const bool stop_matters =
        std::any_of(periods.begin(), periods.end(), [](const auto& p) { return p.min_mw > 0; }) ||
        (!unit.startup_cost.empty() && unit.startup_cost.back().cost > 0);
    for (size_t t = 0; stop_matters && t < periods.size(); ++t) {
      if (periods[t].min_mw != 0 || periods[t].max_mw != 0 ||
          (!unit.commitment.empty() && unit.commitment[t]))
        continue;
      return warn(fmt::format(
          "in period {}, min_mw and max_mw are both 0, so it may stay on at 0 MW and skip its "
          "restart. For an outage, keep min_mw above 0 where max_mw is 0, or set its commitment to "
          "false there.",
          t + 1));
    }
  }

  void check(const UnitPeriod& unit) {
    ranges(unit);
    const bool out = is_outage(unit.min_mw, unit.max_mw);
    if (!out) not_above("min_mw", unit.min_mw, "max_mw", unit.max_mw);
    curve(unit);
    if (unit.shutdown_limit_with_reserve_mw) {
      range("shutdown_limit_with_reserve_mw", *unit.shutdown_limit_with_reserve_mw,
            unit.shutdown_limit_mw == no_limit ? unit.max_mw : unit.shutdown_limit_mw, no_limit);
    }
    if (out) return;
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

  void curve(const UnitPeriod& unit) {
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
    ranges(before, "the initial ");
    if (before.state != InitialState::on) range("the initial reserve_mw", before.reserve_mw, 0, 0);
    if (before.state == InitialState::off && before.mw > 0) {
      fault(fmt::format("it is initially off, but its initial mw is {}.", before.mw));
    }
    const bool outside = unit.by_period.empty() && !has_outage(unit) &&
                         (before.mw < unit.min_mw - 1e-4 || before.mw > unit.max_mw + 1e-4);
    if (before.state == InitialState::on && outside) {
      warn(fmt::format("the initial mw {} is outside its limits of {} to {} MW.", before.mw,
                       unit.min_mw, unit.max_mw));
    }
  }

  void check(const Renewable& source) {
    ranges(source);
    for (size_t t = 0; t < std::min(source.min_mw.size(), source.max_mw.size()); ++t) {
      if (source.min_mw[t] > source.max_mw[t]) {
        fault(fmt::format("in period {}, min_mw {} is above max_mw {}.", t + 1, source.min_mw[t],
                          source.max_mw[t]));
      }
    }
  }

  void check(const StoragePeriod& period) {
    ranges(period);
    not_above("min_level_mwh", period.min_level_mwh, "max_level_mwh", period.max_level_mwh);
    not_above("min_charge_mw", period.min_charge_mw, "max_charge_mw", period.max_charge_mw);
    not_above("min_discharge_mw", period.min_discharge_mw, "max_discharge_mw",
              period.max_discharge_mw);
  }

  void check(const Line& branch) {
    if (input_.buses.empty()) return fault("the case has no buses.");
    ranges(branch);
    if (branch.from == branch.to) fault("it begins and ends at the same bus.");
    if (std::abs(branch.reactance_pu) < 1e-12)
      fault("its reactance is 0; give it a small one, or merge its buses.");
    // With a limit for each direction, one may be negative and so force a flow.
    if (branch.reverse_limit_mw.empty() && !branch.limit_mw.empty())
      series("limit_mw", branch.limit_mw, 0, no_limit);
    for (size_t t = 0; t < std::min(branch.limit_mw.size(), branch.reverse_limit_mw.size()); ++t) {
      if (!(branch.limit_mw[t] < -branch.reverse_limit_mw[t])) continue;
      return fault(
          fmt::format("in period {}, limit_mw and reverse_limit_mw allow no flow at all.", t + 1));
    }
  }

  void outages() {
    const NameIndex lines = index_names(input_.lines);
    for (const std::string& name : input_.outages) {
      if (!lines.contains(name))
        fault(fmt::format("the outage \"{}\" is not among the lines.", name));
    }
    if (input_.outages.empty() || !findings_.faults.empty()) return;
    std::vector<std::string_view> skipped;
    for (const int at : Layout(input_).splitting_outages)
      skipped.emplace_back(input_.lines[at].name);
    const size_t count = skipped.size();
    if (count > 10) skipped[10] = "...";
    skipped.resize(std::min<size_t>(count, 11));
    if (count > 0)
      warn(fmt::format("outages that would split the grid are skipped ({}): {}.", count,
                       fmt::join(skipped, ", ")));
  }

  const Case& input_;
  bool nan_is_fault_;
  NameIndex buses_ = index_names(input_.buses);
  NameIndex reserves_ = index_names(input_.reserves);
  std::string place_;
  Findings findings_;
};

}  // namespace

Findings examine(const Case& input) { return Examiner(input, false).run(); }

void validate(const Case& input) {
  const Findings findings = Examiner(input, true).run();
  if (!findings.faults.empty()) throw InputError(findings.faults);
}

}  // namespace ucsolve
