#include "decomposition/ramp_free.hpp"

#include <algorithm>
#include <cmath>

namespace ucsolve {

// `high` caps output plus reserve.
double RampFree::period_value(const Prices& prices, int t, double low, double high,
                              bool closes) const {
  const Stage& stage = plant_->design.at(t);
  const double ceiling = std::min(high, closes ? stage.shutdown_reserve_limit : no_limit);
  if (closes) high = std::min(high, stage.shutdown_limit);
  if (low > high + 1e-9) return no_limit;
  double best = no_limit;
  for (const double corner : stage.corner_mw) {
    const double mw = std::min(std::max(corner, low), high);
    best = std::min(best, stage.period_cost(mw) - net_price_[t] * mw);
  }
  return best - prices.of(Product::reserve)[t] * ceiling -
         prices.of(Product::capacity)[t] * stage.max_mw;
}

void RampFree::value_role(const Prices& prices, bool starts, bool closes, Series& values) const {
  const Design& design = plant_->design;
  values.assign(periods_, no_limit);
  if (design.by_period.empty()) value_alike_periods(prices, starts, closes, values);
  const int unlike = design.by_period.empty()
                         ? (starts && design.first_startup_limit != design.startup_limit ? 1 : 0)
                         : periods_;
  for (int t = 0; t < unlike; ++t) {
    values[t] = period_value(prices, t, design.at(t).min_mw,
                             starts ? design.start_limit(t) : design.at(t).max_mw, closes);
  }
}

// `period_value` for all periods at once, in loops with no branch that the compiler vectorises.
void RampFree::value_alike_periods(const Prices& prices, bool starts, bool closes,
                                   Series& values) const {
  const Design& design = plant_->design;
  const double top = starts ? design.startup_limit : design.max_mw;
  const double high = std::min(top, closes ? design.shutdown_limit : no_limit);
  const double ceiling = std::min(top, closes ? design.shutdown_reserve_limit : no_limit);
  if (high < design.min_mw) return;
  const double* net = net_price_.data();
  double* best = values.data();
  for (size_t corner = 0; corner < design.corner_mw.size(); ++corner) {
    const bool capped = design.corner_mw[corner] >= high;
    const double mw = capped ? high : design.corner_mw[corner];
    const double cost = capped ? design.period_cost(high) : design.corner_cost[corner];
    for (int t = 0; t < periods_; ++t) best[t] = std::min(best[t], cost - net[t] * mw);
    if (capped) break;
  }
  const double* reserve = prices.of(Product::reserve).data();
  const double* capacity = prices.of(Product::capacity).data();
  const double max_mw = design.max_mw;
  for (int t = 0; t < periods_; ++t) best[t] -= reserve[t] * ceiling + capacity[t] * max_mw;
}

void RampFree::value_periods(const Prices& prices, const Commitment& forced) {
  const Design& design = plant_->design;
  net_price_.resize(periods_);
  for (int t = 0; t < periods_; ++t)
    net_price_[t] = prices.of(Product::energy)[t] - prices.of(Product::reserve)[t];
  value_role(prices, false, false, middle_);
  value_role(prices, true, false, opening_);
  value_role(prices, false, true, closing_);
  if (design.min_up == 1) value_role(prices, true, true, alone_);
  const History& history = plant_->history;
  const bool may_open_on = history.state != InitialState::off && forced[0] != 0;
  first_middle_ = may_open_on
                      ? period_value(prices, 0, history.first_low, history.first_high, false)
                      : no_limit;
  first_closing_ =
      may_open_on ? period_value(prices, 0, history.first_low, history.first_high, true) : no_limit;
  middle_before_.assign(periods_ + 1, 0);
  for (int t = 0; t < periods_; ++t) middle_before_[t + 1] = middle_before_[t] + middle_[t];
}

double RampFree::running(int t, int last) const {
  if (t >= periods_) return 0;
  last = std::clamp(last, t, periods_ - 1);
  if (next_off_[t] <= last) return no_limit;
  return middle_before_[last] - middle_before_[t] + running_[last];
}

// For a run that is on in period t and must be on through `last`: its best end, given the value of
// period t if it is the run's last, and if it is not.
RampFree::Choice RampFree::best_end(int t, int last, double closes_now, double goes_on) const {
  if (t + 1 == periods_) return {goes_on, periods_};
  Choice best{goes_on + running(t + 1, last), run_end_[std::clamp(last, t + 1, periods_ - 1)]};
  if (last <= t && closes_now + stopped_[t + 1] < best.value)
    best = {closes_now + stopped_[t + 1], t + 1};
  return best;
}

RampFree::Choice RampFree::end_of_start(int t) const {
  const int min_up = plant_->design.min_up;
  return best_end(t, t + min_up - 1, min_up == 1 ? alone_[t] : no_limit, opening_[t]);
}

// For a plant that is off from period `off_from`: its best next start, or the horizon for none.
RampFree::Choice RampFree::best_start(int off_from, int earliest,
                                      double periods_off_at_zero) const {
  const std::vector<StartTier>& tiers = plant_->design.start_tiers;
  const int latest = std::min(next_on_[off_from], periods_ - 1);
  Choice best{next_on_[off_from] == periods_ ? 0 : no_limit, periods_};
  size_t tier = 0;
  for (int t = earliest; t <= latest; ++t) {
    while (tier + 1 < tiers.size() && tiers[tier + 1].periods_off <= periods_off_at_zero + t)
      ++tier;
    const bool cold = tier + 1 == tiers.size();
    const int start = cold ? cold_start_[t] : t;
    if (tiers[tier].cost + starting_[start] < best.value)
      best = {tiers[tier].cost + starting_[start], start};
    if (cold) break;
  }
  return best;
}

void RampFree::compute(const Plant& plant, const Prices& prices, const Commitment& forced) {
  plant_ = &plant;
  periods_ = prices.periods();
  value_periods(prices, forced);
  for (Series* values : {&starting_, &running_, &stopped_}) values->assign(periods_ + 1, no_limit);
  for (std::vector<int>* periods : {&run_end_, &cold_start_, &next_on_, &next_off_})
    periods->assign(periods_ + 1, periods_);

  for (int t = periods_ - 1; t >= 0; --t) {
    next_on_[t] = forced[t] == 1 ? t : next_on_[t + 1];
    next_off_[t] = forced[t] == 0 ? t : next_off_[t + 1];
    if (forced[t] != 0) {
      const Choice end = best_end(t, t, closing_[t], middle_[t]);
      running_[t] = end.value;
      run_end_[t] = end.period;
      starting_[t] = end_of_start(t).value;
    }
    const bool wait = forced[t] != 1 && starting_[cold_start_[t + 1]] < starting_[t];
    cold_start_[t] = wait ? cold_start_[t + 1] : t;
    if (forced[t] != 1)
      stopped_[t] = plant.design.shutdown_cost + best_start(t, t + plant.design.min_down, -t).value;
  }
}

double RampFree::best_commitment(Commitment& on) const {
  const History& history = plant_->history;
  on.assign(periods_, 0);
  // The opening run may be empty: a stop in period 0, or a plant that opens off.
  Choice end = best_end(0, 0, first_closing_, first_middle_);
  if (history.state == InitialState::on && stopped_[0] < end.value) end = {stopped_[0], 0};
  Choice start{no_limit, periods_};
  if (history.state != InitialState::on) {
    start = best_start(0, history.state == InitialState::free ? 1 : 0, history.periods_off);
  }
  const double value = std::min(start.value, end.value);
  if (value == no_limit) return value;

  int first = start.value <= end.value ? start.period : 0;
  if (start.value <= end.value && first < periods_) end = end_of_start(first);
  while (first < periods_) {
    std::fill(on.begin() + first, on.begin() + end.period, 1);
    first = best_start(end.period, end.period + plant_->design.min_down, -end.period).period;
    if (first < periods_) end = end_of_start(first);
  }
  return value;
}

}  // namespace ucsolve
