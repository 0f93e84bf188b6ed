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
#include "case/layout.hpp"
#include "case/outage.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

constexpr double most_cost = 1e13;
constexpr double curve_end_tolerance_mw = 1e-6;

class Examiner {
 public:
  Examiner(const Case& input, bool nan_is_fault) : input_(input), nan_is_fault_(nan_is_fault) {}

  Findings run() {
    system();
    each("reserve", input_.reserves, &Examiner::reserve);
    each("unit", input_.units, &Examiner::thermal);
    each("renewable", input_.renewables, &Examiner::renewable);
    each("flexible load", input_.flexible_loads, &Examiner::flexible_load);
    each("storage", input_.storage, &Examiner::storage);
    each("bus", input_.buses, &Examiner::bus);
    each("line", input_.lines, &Examiner::line);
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

  void optional_series(std::string_view key, const std::vector<double>& values, double least,
                       double most) {
    if (!values.empty()) series(key, values, least, most);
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

  template <class Named>
  void each(std::string_view kind, const std::vector<Named>& things,
            void (Examiner::*examine_one)(const Named&)) {
    std::unordered_set<std::string_view> names;
    for (const Named& thing : things) {
      place_ = fmt::format("{} \"{}\": ", kind, thing.name);
      if (thing.name.empty()) fault("the name is empty.");
      if (!names.insert(thing.name).second) fault("the name is used twice; names must differ.");
      (this->*examine_one)(thing);
    }
    place_.clear();
  }

  // Ends at the first period with a finding, since the next ones usually repeat it.
  template <class Period>
  void each_period(const std::vector<Period>& periods,
                   void (Examiner::*examine_one)(const Period&)) {
    one_a_period("by_period", periods.size());
    const std::string place = place_;
    const size_t faults = findings_.faults.size();
    const size_t warnings = findings_.warnings.size();
    for (size_t t = 0; t < periods.size() && findings_.faults.size() == faults; ++t) {
      place_ = fmt::format("{}in period {}, ", place, t + 1);
      (this->*examine_one)(periods[t]);
      findings_.warnings.resize(std::min(findings_.warnings.size(), warnings + 1));
    }
    place_ = place;
  }

  void system() {
    if (nan_is_fault_) range("periods", input_.periods, 1, most_periods);
    range("period_minutes", input_.period_minutes, 0.01, 1e6);
    if (!input_.start_time.empty()) start_time();
    if (input_.buses.empty()) series("load_mw", input_.load_mw, 0, most_mw);
    if (!input_.buses.empty() && !input_.load_mw.empty())
      fault("load_mw stands beside buses; give each bus its load instead.");
    optional_series("capacity_margin", input_.capacity_margin, -1, 1e3);
    optional_series("shortage_cost_per_mwh", input_.shortage_cost_per_mwh, 0, most_price);
    range("base_mva", input_.base_mva, 1e-6, most_mw);
    range("flow_factor_cutoff", input_.flow_factor_cutoff, 0, 1);
    range("outage_factor_cutoff", input_.outage_factor_cutoff, 0, 1);
    const auto count = static_cast<double>(input_.units.size() + input_.renewables.size());
    range("the number of units", count, 0, most_units);
    range("units times periods", count * input_.periods, -no_limit, most_unit_periods);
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

  void thermal(const Unit& unit) {
    at_bus("bus", unit.bus);
    if (unit.by_period.empty()) {
      limits_and_cost(usual_period(unit));
    } else {
      each_period(unit.by_period, &Examiner::limits_and_cost);
    }
    if (!unit.commitment.empty()) one_a_period("commitment", unit.commitment.size());
    for (const std::string& name : unit.reserves.value_or(std::vector<std::string>())) {
      if (!reserves_.contains(name))
        fault(fmt::format("the reserve \"{}\" is not among the case's reserves.", name));
    }
    range("min_up_h", unit.min_up_h, 0, 1e9);
    range("min_down_h", unit.min_down_h, 0, 1e9);
    range("ramp_up_mw_per_h", unit.ramp_up_mw_per_h, 0, no_limit);
    range("ramp_down_mw_per_h", unit.ramp_down_mw_per_h, 0, no_limit);
    range("shutdown_cost", unit.shutdown_cost, 0, most_cost);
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

  void limits_and_cost(const UnitPeriod& unit) {
    range("min_mw", unit.min_mw, 0, most_mw);
    range("max_mw", unit.max_mw, 0, most_mw);
    const bool out = is_outage(unit.min_mw, unit.max_mw);
    if (!out) not_above("min_mw", unit.min_mw, "max_mw", unit.max_mw);
    curve(unit);
    range("startup_limit_mw", unit.startup_limit_mw, 0, no_limit);
    range("shutdown_limit_mw", unit.shutdown_limit_mw, 0, no_limit);
    if (unit.shutdown_limit_with_reserve_mw) {
      range("shutdown_limit_with_reserve_mw", *unit.shutdown_limit_with_reserve_mw,
            unit.shutdown_limit_mw, no_limit);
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
    range("the initial hours", before.hours, 0, 1e9);
    range("the initial mw", before.mw, 0, most_mw);
    range("the initial reserve_mw", before.reserve_mw, 0,
          before.state == InitialState::on ? most_mw : 0);
    if (before.state == InitialState::off && before.mw > 0) {
      fault(fmt::format("it is initially off, but its initial mw is {}.", before.mw));
    }
    range("the initial startup_limit_mw", before.startup_limit_mw.value_or(0), 0, no_limit);
    const bool outside = unit.by_period.empty() && !has_outage(unit) &&
                         (before.mw < unit.min_mw - 1e-4 || before.mw > unit.max_mw + 1e-4);
    if (before.state == InitialState::on && outside) {
      warn(fmt::format("the initial mw {} is outside its limits of {} to {} MW.", before.mw,
                       unit.min_mw, unit.max_mw));
    }
  }

  void renewable(const Renewable& source) {
    at_bus("bus", source.bus);
    optional_series("cost_per_mwh", source.cost_per_mwh, -most_price, most_price);
    series("min_mw", source.min_mw, 0, most_mw);
    series("max_mw", source.max_mw, 0, most_mw);
    for (size_t t = 0; t < std::min(source.min_mw.size(), source.max_mw.size()); ++t) {
      if (source.min_mw[t] > source.max_mw[t]) {
        fault(fmt::format("in period {}, min_mw {} is above max_mw {}.", t + 1, source.min_mw[t],
                          source.max_mw[t]));
      }
    }
  }

  void reserve(const Reserve& product) {
    series("mw", product.mw, 0, most_mw);
    range("shortfall_cost_per_mwh", product.shortfall_cost_per_mwh.value_or(0), 0, most_price);
  }

  void flexible_load(const FlexibleLoad& load) {
    at_bus("bus", load.bus);
    series("max_mw", load.max_mw, 0, most_mw);
    series("value_per_mwh", load.value_per_mwh, -most_price, most_price);
  }

  void storage(const Storage& store) {
    at_bus("bus", store.bus);
    range("initial_level_mwh", store.initial_level_mwh, 0, most_mw);
    each_period(store.by_period, &Examiner::storage_period);
  }

  void storage_period(const StoragePeriod& period) {
    for (const StorageField& field : storage_fields)
      range(field.key, period.*field.member, field.least, field.most);
    not_above("min_level_mwh", period.min_level_mwh, "max_level_mwh", period.max_level_mwh);
    not_above("min_charge_mw", period.min_charge_mw, "max_charge_mw", period.max_charge_mw);
    not_above("min_discharge_mw", period.min_discharge_mw, "max_discharge_mw",
              period.max_discharge_mw);
  }

  void bus(const Bus& node) { series("load_mw", node.load_mw, -most_mw, most_mw); }

  void line(const Line& branch) {
    if (input_.buses.empty()) return fault("the case has no buses.");
    at_bus("from", branch.from);
    at_bus("to", branch.to);
    if (branch.from == branch.to) fault("it begins and ends at the same bus.");
    range("reactance_pu", branch.reactance_pu, -1e12, 1e12);
    if (std::abs(branch.reactance_pu) < 1e-12)
      fault("its reactance is 0; give it a small one, or merge its buses.");
    range("phase_shift_deg", branch.phase_shift_deg, -360, 360);
    // With a limit for each direction, one may be negative and so force a flow.
    optional_series("limit_mw", branch.limit_mw, branch.reverse_limit_mw.empty() ? 0 : -most_mw,
                    no_limit);
    optional_series("reverse_limit_mw", branch.reverse_limit_mw, -most_mw, no_limit);
    optional_series("emergency_limit_mw", branch.emergency_limit_mw, 0, no_limit);
    optional_series("overload_cost_per_mwh", branch.overload_cost_per_mwh, 0, most_price);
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
