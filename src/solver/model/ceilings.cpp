#include "solver/model/ceilings.hpp"

namespace ucsolve {
namespace {

constexpr double negligible_mw = 1e-9;

double largest_from(const std::vector<double>& shortfalls, int lag) {
  return lag < std::ssize(shortfalls)
             ? *std::max_element(shortfalls.begin() + lag, shortfalls.end())
             : 0;
}

// The largest of the cohorts' amounts among those that may have stopped by period t.
double largest_free_by(int t, const std::vector<Cohort>& cohorts,
                       const std::vector<double>& amounts) {
  double largest = 0;
  for (size_t c = 0; c < cohorts.size(); ++c) {
    if (cohorts[c].history.hold <= t) largest = std::max(largest, amounts[c]);
  }
  return largest;
}

// A lower bound on the amounts of the units that are still in their opening run in period t.
Expr still_running(int t, const States& states, const std::vector<Cohort>& cohorts,
                   const std::vector<double>& amounts) {
  Expr sum;
  for (size_t c = 0; c < cohorts.size(); ++c) sum.add(amounts[c], cohorts[c].count);
  if (sum.is_zero()) return sum;
  for (int stop = 0; stop <= t; ++stop)
    sum.add(-largest_free_by(stop, cohorts, amounts), states.stop[stop]);
  return sum;
}

}  // namespace

double Ceilings::after_start(int t, int lag) const {
  const Bid& bid = design_.at(t);
  return std::clamp(design_.start_limit(t - lag) - bid.min_mw + design_.most_rise(t - lag, t), 0.0,
                    bid.range());
}

double Ceilings::before_stop(int t, int lag, Measure measure) const {
  const Bid& bid = design_.at(t);
  double limit = design_.at(t + lag).shutdown_limit + design_.most_fall(t, t + lag);
  if (measure == Measure::output_and_reserve)
    limit = lag == 0 ? bid.shutdown_reserve_limit : bid.max_mw;
  return std::clamp(limit - bid.min_mw, 0.0, bid.range());
}

// Within the minimum up time, a unit that started is still on, and one that will stop is on
// already.
std::vector<double> Ceilings::start_shortfalls(int t, Tranche tranche) const {
  std::vector<double> shortfalls;
  for (int lag = 0; lag < std::min(design_.min_up, sight_.starts) && lag <= t; ++lag) {
    const double shortfall = tranche.width - tranche.filled_by(after_start(t, lag));
    if (shortfall < negligible_mw) break;
    shortfalls.push_back(states_.start[t - lag].is_zero() ? 0 : shortfall);
  }
  return shortfalls;
}

std::vector<double> Ceilings::stop_shortfalls(int t, Tranche tranche, Measure measure) const {
  std::vector<double> shortfalls;
  for (int lag = 0; lag < std::min(design_.min_up, sight_.stops) && t + 1 + lag < states_.periods();
       ++lag) {
    const double shortfall = tranche.width - tranche.filled_by(before_stop(t, lag, measure));
    if (shortfall < negligible_mw) break;
    shortfalls.push_back(states_.stop[t + 1 + lag].is_zero() ? 0 : shortfall);
  }
  return shortfalls;
}

std::vector<Expr> Ceilings::of_tranche(int t, Tranche tranche, Measure measure) const {
  const std::vector<double> starts = start_shortfalls(t, tranche);
  const std::vector<double> stops = stop_shortfalls(t, tranche, measure);
  // One unit can have start lag s and stop lag s' only if s + s' + 1 >= min_up, and then loses the
  // larger shortfall, not both. Each row counts the starts below a split lag and the stops below
  // min_up - split in full; every other lag gives up what it may share with one of those.
  const int min_up = design_.min_up;
  const auto shared_with_stop = [&](int lag) { return largest_from(stops, min_up - 1 - lag); };
  const auto shared_with_start = [&](int lag) { return largest_from(starts, min_up - 1 - lag); };
  std::vector<Expr> rows;
  for (int split = static_cast<int>(starts.size()); split >= 0; --split) {
    if (!rows.empty() && (starts[split] == 0 || shared_with_stop(split) == 0)) continue;
    Expr& row = rows.emplace_back(tranche.width * states_.on[t]);
    for (int lag = 0; lag < std::ssize(starts); ++lag) {
      const double shared = lag < split ? 0 : shared_with_stop(lag);
      row.add(-std::max(0.0, starts[lag] - shared), states_.start[t - lag]);
    }
    for (int lag = 0; lag < std::ssize(stops); ++lag) {
      const double shared = lag < min_up - split ? 0 : shared_with_start(lag);
      row.add(-std::max(0.0, stops[lag] - shared), states_.stop[t + 1 + lag]);
    }
  }
  return rows;
}

std::vector<Expr> Ceilings::of_rise(int t, int span, Measure measure) const {
  const Tranche tranche{
      0, design_.most_rise(t - span, t) + design_.at(t - span).min_mw - design_.at(t).min_mw};
  if (tranche.width < 0 && span > 1) return {};
  if (tranche.width < 0)
    return {tranche.width * (states_.on[t] - states_.start[t]) +
            after_start(t, 0) * states_.start[t]};
  std::vector<Expr> rows = of_tranche(t, tranche, measure);
  // A start may jump further than a ramp.
  for (int lag = 0; lag < span; ++lag) {
    for (Expr& row : rows)
      row.add(std::max(0.0, after_start(t, lag) - tranche.width), states_.start[t - lag]);
  }
  return rows;
}

std::vector<Expr> Ceilings::of_fall(int t, int span, Measure measure) const {
  const Tranche tranche{
      0, design_.most_fall(t, t + span) + design_.at(t + span).min_mw - design_.at(t).min_mw};
  const Expr& stop = states_.stop[t + 1];
  if (tranche.width < 0 && span > 1) return {};
  if (tranche.width < 0)
    return {tranche.width * (states_.on[t] - stop) + before_stop(t, 0, measure) * stop};
  std::vector<Expr> rows = of_tranche(t, tranche, measure);
  for (int lag = 0; lag < span; ++lag) {
    const double jump = std::max(0.0, before_stop(t, lag, measure) - tranche.width);
    for (Expr& row : rows) row.add(jump, states_.stop[t + 1 + lag]);
  }
  return rows;
}

std::optional<Expr> Ceilings::from_history(int t, Tranche tranche, Measure measure,
                                           const std::vector<Cohort>& cohorts) const {
  std::vector<double> shortfalls;
  for (const Cohort& cohort : cohorts) {
    const double reach = cohort.history.first_high - design_.at(t).min_mw + design_.most_rise(0, t);
    shortfalls.push_back(
        cohort.history.state == InitialState::on ? tranche.width - tranche.filled_by(reach) : 0);
  }
  if (std::none_of(shortfalls.begin(), shortfalls.end(),
                   [](double mw) { return mw > negligible_mw; }))
    return {};

  Expr row = tranche.width * states_.on[t] - still_running(t, states_, cohorts, shortfalls);
  const std::vector<double> starts = start_shortfalls(t, tranche);
  const std::vector<double> stops = stop_shortfalls(t, tranche, measure);
  for (int lag = 0; lag < std::ssize(starts); ++lag) row.add(-starts[lag], states_.start[t - lag]);
  // A stop may be that of a unit whose shortfall is in the row already.
  for (int lag = 0; lag < std::ssize(stops); ++lag) {
    const double shared = std::max(largest_free_by(t + 1 + lag, cohorts, shortfalls),
                                   largest_from(starts, design_.min_up - 1 - lag));
    row.add(-std::max(0.0, stops[lag] - shared), states_.stop[t + 1 + lag]);
  }
  return row;
}

Expr Ceilings::floor_from_history(int t, Tranche tranche,
                                  const std::vector<Cohort>& cohorts) const {
  std::vector<double> floors;
  floors.reserve(cohorts.size());
  for (const Cohort& cohort : cohorts) {
    const double floor = cohort.history.first_low - design_.at(t).min_mw - design_.most_fall(0, t);
    floors.push_back(cohort.history.state == InitialState::on ? tranche.filled_by(floor) : 0);
  }
  return still_running(t, states_, cohorts, floors);
}

}  // namespace ucsolve
