#include "solver/diagnosis/reach.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "data/case/clock.hpp"
#include "data/case/outage.hpp"
#include "data/case/size.hpp"
#include "data/case/window.hpp"
#include "data/case/wording.hpp"
#include "solver/decomposition/pricer.hpp"
#include "solver/diagnosis/rule_words.hpp"

namespace ucsolve {

Reach::Reach(const Plant& plant, int periods)
    : may_be_on(periods), may_be_off(periods), least(periods), most(periods) {
  const Design& design = plant.design;
  const History& history = plant.history;
  Commitment forced(periods);
  find_forced_states(plant, {}, forced);
  for (int t = 0; t < periods; ++t) {
    const Bid& bid = design.at(t);
    const bool was_on = t == 0 ? history.state != InitialState::off : may_be_on[t - 1];
    const bool was_off = t == 0 ? history.state == InitialState::off : may_be_off[t - 1];
    const bool may_start = was_off && design.can_start(t);
    const bool may_stop =
        t == 0 || (was_on && design.at(t - 1).shutdown_limit >=
                                 std::max(least[t - 1], design.at(t - 1).shutdown_min) -
                                     1e-8 * design.max_mw);
    may_be_on[t] = (forced[t] == 1 || forced[t] == undecided) && (was_on || may_start);
    may_be_off[t] = (forced[t] == 0 || forced[t] == undecided) && (was_off || may_stop);
    if (!may_be_on[t]) continue;
    const double continuing = !was_on  ? 0
                              : t == 0 ? history.first_high
                                       : most[t - 1] + design.ramp_up_at(t);
    most[t] = std::min(bid.max_mw, std::max(continuing, may_start ? design.start_limit(t) : 0));
    if (!may_be_off[t])
      least[t] = std::max(bid.min_mw, was_off  ? 0
                                      : t == 0 ? history.first_low
                                               : least[t - 1] - design.ramp_down_at(t));
  }
}

double most_output(const Unit& unit, const Reach& reach, int t) {
  const double curves = largest(unit.startup_curve_mw) + largest(unit.shutdown_curve_mw);
  return std::max(reach.most[t], reach.may_be_off[t] ? curves : 0);
}

bool UnitStory::is_fixed(int t, bool on) const {
  return !unit_.commitment.empty() && unit_.commitment[t] == on;
}

std::string UnitStory::reason_to_be_off(int t) const {
  const History& history = plant_.history;
  const Design& design = plant_.design;
  if (is_out(unit_, t)) return why_out(unit_, t);
  if (is_fixed(t, false)) return "its commitment fixes it off";
  if (history.state == InitialState::off && t < history.hold) {
    const bool rests =
        unit_.initial.hours + t * input_.period_minutes / 60 < unit_.min_down_h - 1e-9;
    return fmt::format("it stopped {:g} h before period 1, and its {}", unit_.initial.hours,
                       rests ? fmt::format("min_down_h is {:g}", unit_.min_down_h)
                             : "shutdown_curve_mw has not ended");
  }
  if (!design.fixed.empty() && design.fixed[t] == 0)
    return fmt::format("it has had an outage, and its min_down_h is {:g}", unit_.min_down_h);
  if (design.can_start(t) ||
      (t == 0 ? history.state != InitialState::off : reach_.may_be_on[t - 1]))
    return "";
  if (design.start_limit(t) < design.at(t).min_mw)
    return fmt::format("its startup_limit_mw {:g} is below its min_mw {:g}", design.start_limit(t),
                       design.at(t).min_mw);
  return fmt::format("its startup_min_mw {:g} is above the {} that a start allows",
                     design.at(t).startup_min, megawatts(design.start_limit(t)));
}

std::string UnitStory::reason_to_be_on(int t) const {
  const Design& design = plant_.design;
  const Initial& initial = unit_.initial;
  if (!design.fixed.empty() && (design.fixed[t] == 1 || design.fixed[t] == impossible))
    return unit_.must_run ? "must_run is set" : "its commitment fixes it on";
  const bool held = plant_.history.state == InitialState::on && t < plant_.history.hold;
  if (held && initial.hours + t * input_.period_minutes / 60 < unit_.min_up_h - 1e-9)
    return fmt::format("it started {:g} h before period 1, and its min_up_h is {:g}", initial.hours,
                       unit_.min_up_h);
  if (!held && (t == 0 || reach_.may_be_off[t - 1])) return "";
  const Bid& last = design.at(std::max(0, t - 1));
  if (last.shutdown_limit < last.min_mw)
    return fmt::format("its shutdown_limit_mw {:g} is below its min_mw {:g}", last.shutdown_limit,
                       last.min_mw);
  if (t > 0 && last.shutdown_limit < last.shutdown_min)
    return fmt::format("its shutdown_min_mw {:g} is above the {} that a stop allows",
                       last.shutdown_min, megawatts(last.shutdown_limit));
  return held || reach_.least[t - 1] > last.shutdown_limit
             ? fmt::format("it cannot come down to its shutdown_limit_mw of {:g} in time",
                           last.shutdown_limit)
             : "";
}

std::string UnitStory::why_no_higher(int t) const {
  const bool begins_off = plant_.history.state == InitialState::off;
  if (t == 0 ? begins_off : !reach_.may_be_on[t - 1]) return "that is its startup_limit_mw";
  if (ramp_mw_per_h(unit_, t, true) == no_limit) return "it gives less in the periods before";
  const double from_initial = plant_.history.first_high + t * plant_.design.ramp_up_at(t);
  const bool is_from_initial = plant_.history.state == InitialState::on &&
                               std::abs(reach_.most[t] - from_initial) <= 1e-9 * from_initial;
  const bool may_start = t > 0 && reach_.may_be_off[t - 1] && plant_.design.can_start(t);
  return fmt::format(
      "it ramps up by {} an hour from {}{}", megawatts(ramp_mw_per_h(unit_, t, true)),
      is_from_initial || t == 0
          ? "its initial " + megawatts(unit_.initial.mw)
          : fmt::format("at most {} in the period before", megawatts(reach_.most[t - 1])),
      may_start ? fmt::format(", and its startup_limit_mw is {:g}", plant_.design.start_limit(t))
                : "");
}

std::string UnitStory::why_limited(int t) const {
  const std::string unit =
      fmt::format("{} ({})", unit_.name, megawatts(plant_.design.at(t).max_mw));
  const auto& on = reach_.may_be_on;
  if (on[t])
    return fmt::format("{} can reach only {}: {}.", unit, megawatts(reach_.most[t]),
                       why_no_higher(t));
  const auto back = std::find(on.begin() + t, on.end(), true);
  return fmt::format(
      "{} must stay off{}: {}.", unit,
      back == on.end() ? "" : " until " + period_label(input_, static_cast<int>(back - on.begin())),
      reason_to_be_off(t));
}

std::string UnitStory::why_running(int t) const {
  const bool ramping =
      reach_.least[t] > plant_.design.at(t).min_mw && ramp_mw_per_h(unit_, t, false) < no_limit;
  return fmt::format("{} gives at least {}: {}{}.", unit_.name, megawatts(reach_.least[t]),
                     reason_to_be_on(t),
                     ramping ? fmt::format(", and it ramps down by only {} an hour",
                                           megawatts(ramp_mw_per_h(unit_, t, false)))
                             : "");
}

std::string UnitStory::rules_in_conflict(int t) const {
  Unit unit = unit_;
  unit.reserves.reset();
  unit.reserve_offers.clear();
  const Case alone{.periods = input_.periods,
                   .period_minutes = input_.period_minutes,
                   .load_mw = Series(input_.periods, 0),
                   .units = {unit},
                   .start_time = input_.start_time,
                   .fuels = input_.fuels};
  Case conflict = Windows(alone).from_any_state(0, t + 1);
  Pricer pricer;
  const std::vector<BindingRule> rules = keep_binding_rules(conflict, [&](const Case& looser) {
    return pricer.solve(make_plant(looser.units[0], looser), Prices(t + 1)) == no_limit;
  });
  return rule_lines(alone, rules, 0, t);
}

std::string UnitStory::why_impossible(int t) const {
  const std::string opening =
      fmt::format("{} cannot keep its own rules in {}", unit_.name, period_label(input_, t));
  const std::string on = reason_to_be_on(t);
  const std::string off = reason_to_be_off(t);
  if (!on.empty() && !off.empty()) return fmt::format("{}: {}, but {}.", opening, on, off);
  const Bid& bid = plant_.design.at(t);
  const std::string need = !off.empty() ? off
                           : !on.empty()
                               ? on
                               : fmt::format("it must be off, or give from {} to {}",
                                             megawatts(bid.min_mw), megawatts(bid.max_mw));
  const std::string limits =
      on.empty() ? "" : fmt::format(" at {} to {}", megawatts(bid.min_mw), megawatts(bid.max_mw));
  const std::string least =
      reach_.least[t] > bid.max_mw
          ? fmt::format(" By then it can ramp down only to {}.", megawatts(reach_.least[t]))
          : "";
  return fmt::format("{}: {}, but these rules leave no way to {}.{}{}", opening, need,
                     on.empty() ? "that" : "be on" + limits, least, rules_in_conflict(t));
}

}  // namespace ucsolve
