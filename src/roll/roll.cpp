#include "ucsolve/roll.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "case/validate.hpp"
#include "case/window.hpp"
#include "diagnosis/diagnosis.hpp"
#include "roll/foresight.hpp"
#include "roll/journal.hpp"
#include "roll/stitch.hpp"
#include "solve/solve.hpp"
#include "ucsolve/check.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

int periods_in(std::string_view what, double hours, const Case& input) {
  const double periods = hours * 60 / input.period_minutes;
  if (!(periods > 0.5) || std::abs(periods - std::round(periods)) > 1e-3) {
    throw InputError(
        fmt::format("The {} is {} h, but must be a whole number of the case's {}-minute periods.",
                    what, hours, input.period_minutes));
  }
  return static_cast<int>(std::min<double>(std::round(periods), input.periods));
}

// The commitments from a period on; nothing if there are none.
std::optional<Schedule> start_from(const Schedule& schedule, int first, int periods) {
  Schedule start;
  bool any = false;
  for (const UnitSchedule& unit : schedule.units) {
    const auto at = [&](int t) {
      return unit.on.begin() + std::min<std::ptrdiff_t>(t, std::ssize(unit.on));
    };
    any =
        !start.units.emplace_back(UnitSchedule{{at(first), at(first + periods)}}).on.empty() || any;
  }
  return any ? std::optional(std::move(start)) : std::nullopt;
}

void conclude(const Case& input, Result& result) {
  Verdict verdict = check(input, result.schedule.value());
  if (!verdict.violations.empty())
    throw std::logic_error("the windows do not fit together: " + verdict.violations.front());
  result.status = Status::feasible;
  result.cost = verdict.cost;
  result.flows = std::move(verdict.flows);
  result.penalties = std::move(verdict.penalties);
}

// The result of a window with the periods that followed it, as one of the window alone.
Result without_tail(const Case& window, const Result& longer) {
  Result result = blank_result();
  stitch(result, 0, longer, window.periods);
  result.schedule.value().flexible_loads.resize(window.flexible_loads.size());
  conclude(window, result);
  std::tie(result.status, result.stopped_by, result.gap, result.seconds) =
      std::tie(longer.status, longer.stopped_by, longer.gap, longer.seconds);
  return result;
}

class Roller {
 public:
  Roller(const Case& input, const Rolling& rolling, const Options& options)
      : input_(input),
        rolling_(rolling),
        options_(options),
        length_(periods_in("window", rolling.window_h, input)),
        step_(periods_in("step", rolling.step_h, input)),
        journal_(rolling.journal, options),
        windows_(input) {}

  Rolled run() {
    while (periods_done() < input_.periods) {
      const int end = std::min(periods_done() + length_, input_.periods);
      size_t from = seams_.size() - 1;
      Result result = solve_window(seams_[from], end);
      const bool hopeless =
          result.status == Status::infeasible && from > 0 && fails_from_any_state(end);
      for (size_t back = 1; result.status == Status::infeasible && from > 0 && !hopeless;
           back *= 2) {
        from = seams_.size() - 1 - std::min(back, seams_.size() - 1);
        result = solve_window(seams_[from], end);
      }
      if (!result.schedule || result.stopped_by == StoppedBy::interrupt)
        return give_up(result, seams_[from].period);
      keep(std::move(result), from, end == input_.periods ? end : periods_done() + step_);
    }
    conclude(input_, done_);
    done_.seconds = seconds();
    return {std::move(done_), input_.periods};
  }

 private:
  int periods_done() const { return seams_.back().period; }
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }

  Result solve_window(const Seam& seam, int end) const {
    const Case window = windows_.from(seam, end);
    std::optional<Result> known = journal_.find(seam.period + 1, window);
    const bool resumed = known.has_value();
    Result result = resumed ? std::move(*known) : solve_ahead(seam, window);
    if (options_.interrupted && options_.interrupted()) result.stopped_by = StoppedBy::interrupt;
    if (rolling_.on_window)
      rolling_.on_window(
          {seam.period + 1, end, result.status, result.gap, result.seconds, resumed});
    if (!resumed && result.schedule && result.stopped_by != StoppedBy::interrupt)
      journal_.keep(seam.period + 1, window, result);
    return result;
  }

  Result solve_ahead(const Seam& seam, const Case& window) const {
    Options own = options_;
    if (options_.start) own.start = start_from(*options_.start, seam.period, window.periods);
    if (!own.start) own.start = start_from(planned_, seam.period, window.periods);
    const Case longer = foresight_.window(seam, seam.period + window.periods);
    Result result = solve_undiagnosed(longer, own);
    if (!result.schedule || longer.periods == window.periods) return result;
    return without_tail(window, result);
  }

  bool fails_from_any_state(int end) const {
    return has_schedule(windows_.from_any_state(periods_done(), end), solve_undiagnosed,
                        options_) == false;
  }

  // Replaces all that was done since a seam by the result, up to `end`.
  void keep(Result result, size_t from, int end) {
    seams_.resize(from + 1);
    const Seam seam = seams_.back();
    const Schedule& schedule = result.schedule.value();
    while (periods_done() < end)
      seams_.push_back(
          windows_.after(seam, schedule, std::min(end, periods_done() + step_) - seam.period));
    stitch(done_, seam.period, result, end - seam.period);
    if (result.stopped_by == StoppedBy::time || result.stopped_by == StoppedBy::trouble)
      std::tie(done_.stopped_by, done_.trouble) = std::tie(result.stopped_by, result.trouble);
    if (end - seam.period == input_.periods)
      std::tie(done_.bound, done_.gap, done_.history) =
          std::tie(result.bound, result.gap, result.history);
    planned_.units.resize(schedule.units.size());
    for (size_t g = 0; g < schedule.units.size(); ++g) {
      std::vector<int>& on = planned_.units[g].on;
      on.resize(seam.period);
      on.insert(on.end(), schedule.units[g].on.begin(), schedule.units[g].on.end());
    }
  }

  // A window that began at `first` has failed. If it is infeasible, so is the whole case.
  Rolled give_up(const Result& failed, int first) {
    if (periods_done() > 0) {
      const Case passed = windows_.from(seams_.front(), periods_done());
      conclude(passed, done_);
      journal_.keep_done(passed, done_);
    }
    const bool infeasible = failed.status == Status::infeasible;
    Result result{
        .status = infeasible && periods_done() == 0 ? Status::infeasible : Status::unknown,
        .stopped_by = failed.stopped_by,
        .trouble = failed.trouble};
    if (infeasible)
      result.diagnosis = diagnose(input_, solve_undiagnosed, options_, failed.seconds, first + 1);
    result.seconds = seconds();
    return {std::move(result), periods_done()};
  }

  const std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  const Case& input_;
  const Rolling& rolling_;
  const Options& options_;
  int length_;
  int step_;
  Journal journal_;
  Windows windows_;
  Foresight foresight_{windows_};
  std::vector<Seam> seams_{windows_.opening()};  // One for each step.
  Result done_ = blank_result();
  Schedule planned_;  // The commitments so far, with the last look-ahead.
};

}  // namespace

Rolled roll(const Case& input, const Rolling& rolling, const Options& options) {
  validate(input);
  if (rolling.step_h > rolling.window_h)
    throw InputError(fmt::format("The step of {} h is longer than the window of {} h.",
                                 rolling.step_h, rolling.window_h));
  if (options.prices == Pricing::convex_hull)
    throw InputError(
        "Convex-hull prices belong to one whole horizon; a rolling run has only the prices of its "
        "commitment.");
  return Roller(input, rolling, options).run();
}

}  // namespace ucsolve
