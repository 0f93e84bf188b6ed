#include "diagnosis/diagnosis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "case/layout.hpp"
#include "case/window.hpp"
#include "case/wording.hpp"
#include "diagnosis/relaxed_case.hpp"
#include "network/network.hpp"
#include "diagnosis/reach.hpp"
#include "diagnosis/screen.hpp"

namespace ucsolve {
namespace {

constexpr double least_told_mw = 1e-3;

// Tells what a schedule of the relaxed case breaks of the real one.
class RelaxationStory {
 public:
  RelaxationStory(const Case& input, const Problem& problem, const Case& relaxed,
                  const Result& result, int first_period, std::string_view opening)
      : opening_(opening),
        input_(input),
        problem_(problem),
        relaxed_(relaxed),
        result_(result),
        schedule_(result.schedule.value()),
        first_period_(first_period) {}

  std::vector<Reason> run() {
    std::vector<std::vector<const Penalty*>> penalties(input_.periods);
    for (const Penalty& penalty : result_.penalties) {
      if (penalty.cost > 0) penalties[penalty.period - 1].push_back(&penalty);
    }
    for (t_ = 0; t_ < input_.periods && reasons_.size() < most_reasons; ++t_) {
      Amount missing;
      Amount surplus;
      for (const Penalty* penalty : penalties[t_]) {
        if (penalty->rule == Penalty::Rule::shortage)
          missing.add(input_.buses.empty() ? "" : penalty->where, penalty->mw);
        if (penalty->rule == Penalty::Rule::reserve_shortfall)
          tell("reserve", penalty->where, penalty->mw,
               fmt::format("the reserve {} is {} short", penalty->where, megawatts(penalty->mw)));
        if (penalty->rule == Penalty::Rule::overload)
          tell("line", penalty->where, penalty->mw,
               fmt::format("line {} carries {} more than its limit{}", penalty->where,
                           megawatts(penalty->mw),
                           penalty->outage.empty() ? "" : " after the loss of " + penalty->outage));
      }
      for (size_t k = input_.renewables.size(); k < relaxed_.renewables.size(); ++k)
        missing.add(relaxed_.renewables[k].bus, schedule_.renewables[k].power[t_]);
      for (size_t k = input_.flexible_loads.size(); k < relaxed_.flexible_loads.size(); ++k)
        surplus.add(relaxed_.flexible_loads[k].bus, schedule_.flexible_loads[k].power[t_]);
      tell("load", missing.bus, missing.mw,
           fmt::format("{} of load{} is not served", megawatts(missing.mw), place_of(missing)));
      tell("surplus", surplus.bus, surplus.mw,
           fmt::format("{} more is produced{} than can be used", megawatts(surplus.mw),
                       place_of(surplus)));
      double lacking = problem_.capacity[t_];
      for (int g = 0; g < problem_.size(); ++g)
        lacking -= schedule_.units[g].on[t_] * problem_.plants[g].design.at(t_).max_mw;
      tell("capacity_margin", "", lacking,
           fmt::format("{} less is online than capacity_margin asks for", megawatts(lacking)));
    }
    return std::move(reasons_);
  }

 private:
  struct Amount {
    void add(const std::string& at, double more) {
      if (more <= least_told_mw) return;
      bus = ++buses == 1 ? at : "";
      mw += more;
    }
    double mw = 0;
    int buses = 0;
    std::string bus;
  };

  static std::string place_of(const Amount& amount) {
    return amount.buses > 1     ? fmt::format(" at {} buses", amount.buses)
           : amount.bus.empty() ? ""
                                : " at bus " + amount.bus;
  }

  void tell(const std::string& rule, const std::string& where, double mw, const std::string& text) {
    if (mw <= least_told_mw) return;
    Reason reason{fmt::format("{}, in period {} {}.", opening_, first_period_ + t_, text), rule,
                  where, first_period_ + t_, mw};
    std::vector<std::pair<double, std::string>> units;
    for (int g = 0; g < problem_.size() && rule != "line"; ++g) {
      auto detail = rule == "surplus" ? why_no_less(g) : why_no_more(g, rule == "capacity_margin");
      if (detail.first > least_told_mw) units.push_back(std::move(detail));
    }
    add_details(reason, std::move(units));
    if (rule == "load" || rule == "surplus") add_details(reason, full_lines());
    reasons_.push_back(std::move(reason));
  }

  // The periods since the unit was last in the other state.
  int time_in_state(const std::vector<int>& on) const {
    int t = t_;
    while (t > 0 && on[t - 1] == on[t_]) --t;
    return t == 0 ? input_.periods : t_ - t;
  }

  std::pair<double, std::string> why_no_more(int g, bool only_if_off) const {
    const Unit& unit = input_.units[g];
    const Design& design = problem_.plants[g].design;
    const auto& [on, power, reserve, split] = schedule_.units[g];
    const double unused = design.at(t_).max_mw - power[t_] - reserve[t_];
    if (unused <= least_told_mw || (only_if_off && on[t_])) return {};
    const UnitStory story(unit, problem_.plants[g], input_.periods, first_period_);
    if (story.reach().most[t_] <= power[t_] + reserve[t_] + least_told_mw)
      return {unused, story.why_limited(t_)};
    std::string why;
    if (!on[t_]) {
      why = time_in_state(on) < design.min_down
                ? fmt::format("is off: it stopped in period {}, and its min_down_h is {:g}",
                              first_period_ + t_ - time_in_state(on), unit.min_down_h)
                : fmt::format("is off: once on, it gives at least {} for {:g} h",
                              megawatts(design.min_mw), design.min_up * problem_.hours);
    } else if (t_ > 0 && power[t_] + reserve[t_] >= (on[t_ - 1] ? power[t_ - 1] + design.ramp_up
                                                                : design.start_limit(t_)) -
                                                        least_told_mw) {
      why = on[t_ - 1] ? fmt::format("can rise only {} from the {} of the period before",
                                     megawatts(design.ramp_up), megawatts(power[t_ - 1]))
                       : fmt::format("is starting, at its startup_limit_mw of {:g}",
                                     design.start_limit(t_));
    } else if (t_ + 1 < input_.periods &&
               power[t_] >=
                   (on[t_ + 1] ? power[t_ + 1] + design.ramp_down : design.at(t_).shutdown_limit) -
                       least_told_mw) {
      why = fmt::format("gives only {}, so that it can come down to {} in the next period",
                        megawatts(power[t_]), megawatts(power[t_ + 1]));
    }
    return {why.empty() ? 0 : unused,
            fmt::format("{} ({}) {}.", unit.name, megawatts(design.at(t_).max_mw), why)};
  }

  std::pair<double, std::string> why_no_less(int g) const {
    const Unit& unit = input_.units[g];
    const Design& design = problem_.plants[g].design;
    const double power = schedule_.units[g].power[t_];
    if (power <= least_told_mw) return {};
    const UnitStory story(unit, problem_.plants[g], input_.periods, first_period_);
    if (story.reach().least[t_] >= power - least_told_mw) return {power, story.why_running(t_)};
    const std::string why = power > design.at(t_).min_mw + least_told_mw
                                ? "its ramps tie it to what is needed of it before or after"
                                : fmt::format(
                                      "that is its min_mw, and it is needed before or after, with "
                                      "a min_up_h of {:g} and a min_down_h of {:g}",
                                      unit.min_up_h, unit.min_down_h);
    return {power, fmt::format("{} gives {}: {}.", unit.name, megawatts(power), why)};
  }

  std::vector<std::pair<double, std::string>> full_lines() const {
    std::vector<std::pair<double, std::string>> lines;
    for (size_t k = 0; k < input_.lines.size(); ++k) {
      const Line& line = relaxed_.lines[k];
      const double flow = result_.flows[k][t_];
      const double limit = limit_of(line, t_, flow < 0 ? -1 : 1, false);
      if (std::abs(flow) >= limit - least_told_mw)
        lines.emplace_back(
            limit, fmt::format("Line {} is at its limit of {}.", line.name, megawatts(limit)));
    }
    return lines;
  }

  std::string_view opening_;
  const Case& input_;
  const Problem& problem_;
  const Case& relaxed_;
  const Result& result_;
  const Schedule& schedule_;
  int first_period_;
  int t_ = 0;
  std::vector<Reason> reasons_;
};

// With the system's rules relaxed, only a store's least rates can leave no schedule.
std::vector<Reason> storage_reasons(const Case& input, const Solver& solver, const Options& options, int first_period) {
  std::vector<Reason> reasons;
  for (Storage store : input.storage) {
    store.bus.clear();
    const Case alone{.periods = input.periods,
                     .period_minutes = input.period_minutes,
                     .load_mw = Series(input.periods, 0),
                     .storage = {store}};
    if (solver(relaxed_case(alone), options).status != Status::infeasible) continue;
    reasons.push_back({fmt::format("{} cannot keep its level within its limits, since each of its "
                                   "rates is 0 or at least its min_charge_mw or min_discharge_mw.",
                                   store.name),
                       "storage", store.name, first_period, 0});
  }
  return reasons;
}

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point moment) {
  return std::chrono::duration<double>(Clock::now() - moment).count();
}

// The network by itself, one period at a time. Each is a small LP, where the whole case under many
// line limits can take minutes.
std::vector<Reason> network_reasons(const Case& input, const Solver& solver, const Problem& problem, Options options,
                                    int first_period) {
  const auto began = Clock::now();
  const double time_limit_s = options.time_limit_s;
  const Case network = without_commitment(input, problem);
  std::vector<Reason> reasons;
  for (Windows periods(network); periods.first() < input.periods && reasons.size() < most_reasons;
       periods.pass({}, 1)) {
    options.time_limit_s = std::max(0.0, time_limit_s - seconds_since(began));
    const Case period = periods.next(1);
    const Case relaxed = relaxed_case(period);
    const Result least = solver(relaxed, options);
    if (least.status != Status::optimal) break;
    for (Reason& reason :
         RelaxationStory(period, make_problem(period), relaxed, least,
                         first_period + periods.first(),
                         "With the output placed as well as the units' limits allow")
             .run())
      reasons.push_back(std::move(reason));
  }
  reasons.resize(std::min(reasons.size(), most_reasons));
  return reasons;
}

std::vector<Reason> find_reasons(const Case& input, const Solver& solver, const Options& options, double seconds_spent,
                             int first_period) {
  const auto began = Clock::now();
  const Problem problem = make_problem(input);
  std::vector<Reason> reasons = quick_reasons(input, problem, first_period);
  if (!reasons.empty() && (reasons.front().rule == "unit" || reasons.front().rule == "storage"))
    return reasons;
  const auto for_at_most = [&](double seconds) {
    const double left = options.time_limit_s - seconds_spent - seconds_since(began);
    return Options{.gap = 1e-3,
                   .time_limit_s = std::clamp(left, 0.0, seconds),
                   .threads = options.threads,
                   .interrupted = options.interrupted};
  };
  if (reasons.empty() && std::any_of(input.lines.begin(), input.lines.end(), has_limits))
    reasons =
        network_reasons(input, solver, problem, for_at_most(std::max(10.0, seconds_spent)), first_period);
  const Options brief = for_at_most(reasons.empty() ? std::max(30.0, 3 * seconds_spent) : 2);
  const Case relaxed = relaxed_case(input);
  const Result least = solver(relaxed, brief);
  if (least.status == Status::infeasible) return storage_reasons(input, solver, brief, first_period);
  // A relaxation that is not the least would only blur what is proven already.
  if (!least.schedule || (least.status != Status::optimal && !reasons.empty())) return reasons;
  const std::vector<Reason> quick = reasons;
  const char* opening = least.status == Status::optimal
                            ? "In the schedule that breaks the rules least"
                            : "In the best schedule found";
  for (Reason& reason :
       RelaxationStory(input, problem, relaxed, least, first_period, opening).run()) {
    const auto repeats = [&](const Reason& known) {
      return known.period == reason.period && known.rule == reason.rule &&
             (known.where == reason.where || known.rule != "line") && reason.mw <= known.mw + 0.1;
    };
    if (std::none_of(quick.begin(), quick.end(), repeats) && reasons.size() < most_reasons)
      reasons.push_back(std::move(reason));
  }
  return reasons;
}

}  // namespace

std::vector<Reason> diagnose(const Case& input, const Solver& solver, const Options& options,
                             double seconds_spent, int first_period) {
  std::vector<Reason> reasons;
  try {
    reasons = find_reasons(input, solver, options, seconds_spent, first_period);
  } catch (const std::runtime_error&) {
    // A relaxed case that is past the limits, or too much for the engine, must not cost the answer.
    reasons = quick_reasons(input, make_problem(input), first_period);
  }
  if (reasons.empty()) {
    reasons.push_back(
        {"No one period or unit is the cause. Either the time ran out before the least relaxation "
         "of the rules was found, or they are missed by less than 0.001 MW.",
         "load", "", first_period, 0});
  }
  return reasons;
}

}  // namespace ucsolve
