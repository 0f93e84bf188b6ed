#include "ucsolve/roll.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "case/validate.hpp"
#include "case/window.hpp"
#include "roll/journal.hpp"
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

// Puts the first periods of a window's result behind those done. A table that one side lacks counts
// as zeros.
class Stitch {
 public:
  Stitch(int done, int more) : done_(done), more_(more) {}

  template <class Number>
  void operator()(std::vector<Number>& all, const std::vector<Number>& window) const {
    if constexpr (std::is_arithmetic_v<Number>) {
      all.resize(done_ + more_);
      std::copy_n(window.begin(), std::min<size_t>(more_, window.size()), all.begin() + done_);
    } else {
      all.resize(std::max(all.size(), window.size()));
      for (size_t k = 0; k < all.size(); ++k)
        (*this)(all[k], k < window.size() ? window[k] : Number());
    }
  }
  void operator()(UnitSchedule& all, const UnitSchedule& window) const {
    (*this)(all.on, window.on);
    (*this)(all.power, window.power);
    (*this)(all.reserve, window.reserve);
    (*this)(all.reserves, window.reserves);
  }
  void operator()(PowerSchedule& all, const PowerSchedule& window) const {
    (*this)(all.power, window.power);
  }
  void operator()(StorageSchedule& all, const StorageSchedule& window) const {
    for (const auto series :
         {&StorageSchedule::charge, &StorageSchedule::discharge, &StorageSchedule::level})
      (*this)(all.*series, window.*series);
  }
  void operator()(Schedule& all, const Schedule& window) const {
    (*this)(all.units, window.units);
    (*this)(all.renewables, window.renewables);
    (*this)(all.flexible_loads, window.flexible_loads);
    (*this)(all.storage, window.storage);
    (*this)(all.shortage, window.shortage);
  }
  void operator()(MarketPrices& all, const MarketPrices& window) const {
    all.kind = window.kind;
    for (const auto table :
         {&MarketPrices::bus, &MarketPrices::energy, &MarketPrices::set_by_penalty,
          &MarketPrices::reserve, &MarketPrices::not_marginal, &MarketPrices::reserve_not_marginal})
      (*this)(all.*table, window.*table);
  }

 private:
  int done_;
  int more_;
};

// The commitments from a period on; nothing if there are none.
std::optional<Schedule> start_from(const std::optional<Schedule>& schedule, int first,
                                   int periods) {
  if (!schedule) return {};
  Schedule start;
  bool any = false;
  for (const UnitSchedule& unit : schedule->units) {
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

}  // namespace

Rolled roll(const Case& input, const Rolling& rolling, const Options& options) {
  const auto began = std::chrono::steady_clock::now();
  const auto seconds = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  };
  validate(input);
  const int length = periods_in("window", rolling.window_h, input);
  const int step = periods_in("step", rolling.step_h, input);
  if (rolling.step_h > rolling.window_h)
    throw InputError(fmt::format("The step of {} h is longer than the window of {} h.",
                                 rolling.step_h, rolling.window_h));
  if (options.prices == Pricing::convex_hull)
    throw InputError(
        "Convex-hull prices belong to one whole horizon; a rolling run has only the prices of its "
        "commitment.");
  const Journal journal(rolling.journal, options);

  Windows windows(input);
  Result done{.schedule = Schedule(), .prices = MarketPrices()};
  Options own = options;
  std::optional<Schedule> last;
  while (windows.first() < input.periods) {
    const int first = windows.first();
    const Case window = windows.next(std::min(length, input.periods - first));
    own.start = start_from(options.start, first, length);
    if (!own.start) own.start = start_from(last, step, length);
    std::optional<Result> known = journal.find(first + 1, window);
    const bool resumed = known.has_value();
    Result result = resumed ? std::move(*known) : solve_and_diagnose(window, own, first + 1);
    if (options.interrupted && options.interrupted()) result.stopped_by = StoppedBy::interrupt;
    if (rolling.on_window)
      rolling.on_window(
          {first + 1, first + window.periods, result.status, result.gap, result.seconds, resumed});
    if (!result.schedule || result.stopped_by == StoppedBy::interrupt) {
      if (first > 0) {
        const Case passed = Windows(input).next(first);
        conclude(passed, done);
        journal.keep_done(passed, done);
      }
      // Only the first window is a relaxation of the whole case.
      const Status status =
          first == 0 && result.status == Status::infeasible ? Status::infeasible : Status::unknown;
      return {{.status = status,
               .stopped_by = result.stopped_by,
               .seconds = seconds(),
               .diagnosis = std::move(result.diagnosis)},
              first};
    }
    if (!resumed) journal.keep(first + 1, window, result);
    const int kept = first + window.periods == input.periods ? window.periods : step;
    const Stitch stitch(first, kept);
    if (done.schedule) stitch(*done.schedule, *result.schedule);
    if (!result.prices) done.prices.reset();
    if (done.prices && result.prices) stitch(*done.prices, *result.prices);
    if (result.stopped_by == StoppedBy::time) done.stopped_by = StoppedBy::time;
    if (kept == input.periods)
      std::tie(done.bound, done.gap, done.history) =
          std::tie(result.bound, result.gap, result.history);
    windows.pass(*result.schedule, kept);
    last = std::move(result.schedule);
  }
  conclude(input, done);
  done.seconds = seconds();
  return {std::move(done), input.periods};
}

}  // namespace ucsolve
