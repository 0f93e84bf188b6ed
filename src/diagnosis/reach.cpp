#include "diagnosis/reach.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/wording.hpp"

namespace ucsolve {

Reach::Reach(const Plant& plant, int periods)
    : may_be_on(periods), may_be_off(periods), least(periods), most(periods) {
  const Design& design = plant.design;
  const History& history = plant.history;
  Commitment forced(periods);
  find_forced_states(plant, {}, forced);
  for (int t = 0; t < periods; ++t) {
    const Stage& stage = design.at(t);
    const bool was_on = t == 0 ? history.state != InitialState::off : may_be_on[t - 1];
    const bool was_off = t == 0 ? history.state == InitialState::off : may_be_off[t - 1];
    const bool may_start = was_off && design.can_start(t);
    const bool may_stop =
        t == 0 || (was_on && design.at(t - 1).shutdown_limit >=
                                 std::max(least[t - 1], design.at(t - 1).min_mw) - 1e-6);
    may_be_on[t] = (forced[t] == 1 || forced[t] == undecided) && (was_on || may_start);
    may_be_off[t] = (forced[t] == 0 || forced[t] == undecided) && (was_off || may_stop);
    if (!may_be_on[t]) continue;
    const double continuing = !was_on  ? 0
                              : t == 0 ? history.first_high
                                       : most[t - 1] + design.ramp_up;
    most[t] = std::min(stage.max_mw, std::max(continuing, may_start ? design.start_limit(t) : 0));
    if (!may_be_off[t])
      least[t] = std::max(stage.min_mw, was_off  ? 0
                                        : t == 0 ? history.first_low
                                                 : least[t - 1] - design.ramp_down);
  }
}

bool UnitStory::is_fixed(int t, bool on) const {
  return !unit_.commitment.empty() && unit_.commitment[t] == on;
}

std::string UnitStory::reason_to_be_off(int t) const {
  const History& history = plant_.history;
  if (is_fixed(t, false)) return "its commitment fixes it off";
  if (history.state == InitialState::off && t < history.hold)
    return fmt::format("it stopped {:g} h before period {}, and its min_down_h is {:g}",
                       unit_.initial.hours, first_period_, unit_.min_down_h);
  if (!plant_.design.can_start(t))
    return fmt::format("its startup_limit_mw {:g} is below its min_mw {:g}",
                       plant_.design.start_limit(t), plant_.design.at(t).min_mw);
  return "";
}

std::string UnitStory::reason_to_be_on(int t) const {
  const History& history = plant_.history;
  const Initial& initial = unit_.initial;
  if (unit_.must_run) return "must_run is set";
  if (is_fixed(t, true)) return "its commitment fixes it on";
  if (history.state == InitialState::on && t < history.hold && initial.hours < unit_.min_up_h)
    return fmt::format("it started {:g} h before period {}, and its min_up_h is {:g}",
                       initial.hours, first_period_, unit_.min_up_h);
  const Stage& last = plant_.design.at(std::max(0, t - 1));
  if (last.shutdown_limit < last.min_mw)
    return fmt::format("its shutdown_limit_mw {:g} is below its min_mw {:g}", last.shutdown_limit,
                       last.min_mw);
  return reach_.may_be_off[t]
             ? ""
             : fmt::format("it cannot come down to its shutdown_limit_mw of {:g} in time",
                           last.shutdown_limit);
}

std::string UnitStory::why_limited(int t) const {
  const std::string unit =
      fmt::format("{} ({})", unit_.name, megawatts(plant_.design.at(t).max_mw));
  const auto& on = reach_.may_be_on;
  if (!on[t]) {
    const auto back = std::find(on.begin() + t, on.end(), true);
    return fmt::format("{} must stay off{}: {}.", unit,
                       back == on.end()
                           ? ""
                           : fmt::format(" until period {}", first_period_ + (back - on.begin())),
                       reason_to_be_off(t));
  }
  const bool from_the_start = plant_.history.state == InitialState::on &&
                              std::find(on.begin(), on.begin() + t, false) == on.begin() + t;
  const bool starts = t == 0 ? plant_.history.state == InitialState::off : !on[t - 1];
  return fmt::format(
      "{} can reach only {}: {}.", unit, megawatts(reach_.most[t]),
      starts ? "that is its startup_limit_mw"
             : fmt::format(
                   "it ramps up by {} an hour from {}", megawatts(unit_.ramp_up_mw_per_h),
                   from_the_start ? "its initial " + megawatts(unit_.initial.mw) : "its start"));
}

std::string UnitStory::why_running(int t) const {
  const bool ramping = reach_.least[t] > plant_.design.at(t).min_mw;
  return fmt::format("{} gives at least {}: {}{}.", unit_.name, megawatts(reach_.least[t]),
                     reason_to_be_on(t),
                     ramping ? fmt::format(", and it ramps down by only {} an hour",
                                           megawatts(unit_.ramp_down_mw_per_h))
                             : "");
}

std::string UnitStory::why_impossible(int t) const {
  const std::string opening =
      fmt::format("{} cannot keep its own rules in period {}", unit_.name, first_period_ + t);
  const std::string on = reason_to_be_on(t);
  const std::string off = reason_to_be_off(t);
  if (!on.empty() && !off.empty()) return fmt::format("{}: {}, but {}.", opening, on, off);
  const History& history = plant_.history;
  const Stage& stage = plant_.design.at(t);
  if (t == 0 && history.first_low > history.first_high) {
    return fmt::format(
        "{}: from its initial {} it cannot ramp to between {} and {}, and it may not stop, since "
        "{}.",
        opening, megawatts(unit_.initial.mw), megawatts(stage.min_mw), megawatts(stage.max_mw), on);
  }
  return fmt::format(
      "{}: {}, but what it must do before then leaves no way to that, under its min_up_h of {:g}, "
      "its min_down_h of {:g}, its ramps and its limits.",
      opening, on.empty() ? off : on, unit_.min_up_h, unit_.min_down_h);
}

}  // namespace ucsolve
