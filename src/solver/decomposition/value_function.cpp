#include "solver/decomposition/value_function.hpp"

#include <algorithm>

namespace ucsolve {
namespace {

constexpr double noise_mw = 1e-9;

}  // namespace

double output_before(double mw, double ramp_down, std::span<const Plateau> plateaus) {
  mw += ramp_down;
  for (const Plateau& plateau : plateaus) {
    if (mw > plateau.mw) mw = std::max(plateau.mw, mw - plateau.length);
  }
  return mw;
}

bool ValueFunction::open(const PeriodTerms& terms, double base) {
  if (terms.low > terms.high) return false;
  // Output takes the room of the cheapest tier first.
  reachable_.clear();
  const double room = terms.ceiling - terms.low;
  for (auto tier = std::ssize(terms.tiers); tier > 0; --tier) {
    if (const double end = terms.tiers[tier - 1].end; end < room)
      reachable_.push_back(
          {terms.ceiling - end, tier < std::ssize(terms.tiers) ? terms.tiers[tier].price : 0});
  }
  reachable_.push_back({no_limit, terms.tiers.empty() ? 0 : terms.tiers.front().price});
  add_period(terms, terms.low,
             base - terms.reserve_price * terms.ceiling - earned_on(terms.tiers, room));
  return true;
}

// Headroom is min(ceiling, previous output + ramp_up) - output. As the output rises from its least,
// either the previous output rises with it, or the ramp between them grows at the cost of headroom:
// whichever is cheaper, until both are used up. The plain price of the output's own MW of headroom
// is in the net price.
bool ValueFunction::extend(const ValueFunction& before, double ramp_up, double ramp_down,
                           const PeriodTerms& terms) {
  const double from = before.first_output_ - ramp_down;
  if (from > terms.high + noise_mw || terms.low > terms.high) return false;

  const double kink = terms.ceiling - ramp_up;
  const double available = std::min(terms.ceiling, before.first_output_ + ramp_up);
  const std::span<const ReserveTier> tiers = terms.tiers;
  double at = before.first_output_;
  double rise = -ramp_down;
  double room = available - from;
  size_t tier = 0;  // The one that the last MW of room is on.
  while (tier < tiers.size() && tiers[tier].end < room) ++tier;
  reachable_.clear();
  plateaus_.clear();
  for (auto piece = before.pieces_.begin(); piece != before.pieces_.end() || rise < ramp_up;) {
    const double price = tier < tiers.size() ? tiers[tier].price : 0;
    const double on_tier = tier > 0 ? room - tiers[tier - 1].end : no_limit;
    const bool is_capped = at >= kink;
    const double slope = piece == before.pieces_.end()
                             ? no_limit
                             : piece->slope + (is_capped ? price : -terms.reserve_price);
    double lost = 0;
    if (slope < price || rise >= ramp_up) {
      const double end = std::min(piece->end, is_capped ? at + on_tier : kink);
      if (is_capped) lost = end < piece->end ? on_tier : end - at;
      at = end;
      if (end >= piece->end) ++piece;
      reachable_.push_back({at + rise, slope});
    } else {
      lost = std::min(ramp_up - rise, on_tier);
      rise = lost < on_tier ? ramp_up : rise + lost;
      plateaus_.push_back({at, lost});
      reachable_.push_back({at + rise, price});
    }
    room -= lost;
    if (lost >= on_tier) --tier;
  }
  if (reachable_.empty()) reachable_.push_back({at, 0});
  if (reachable_.back().end < terms.low - noise_mw) return false;
  add_period(
      terms, from,
      before.first_value_ - terms.reserve_price * available - earned_on(tiers, available - from));
  return true;
}

// Adds this period's own cost to `reachable_`, which has `value` at output `from`, within the
// limits.
void ValueFunction::add_period(const PeriodTerms& terms, double from, double value) {
  const CostCurve& bid = *terms.cost;
  first_output_ = std::min(std::max(from, terms.low), terms.high);
  const double last_output = std::min(reachable_.back().end, terms.high);
  size_t piece = 0;
  for (; piece + 1 < reachable_.size() && reachable_[piece].end <= first_output_; ++piece) {
    value += reachable_[piece].slope * (reachable_[piece].end - from);
    from = reachable_[piece].end;
  }
  value += reachable_[piece].slope * (first_output_ - from);
  first_value_ =
      value + bid.period_cost(first_output_) - terms.net_price * first_output_ - terms.payment;

  pieces_.clear();
  least_ = first_value_;
  best_output_ = first_output_;
  int segment = 0;
  for (double at = first_output_; at < last_output - noise_mw;) {
    while (bid.corner_mw[segment + 1] <= at + noise_mw / 2) ++segment;
    while (reachable_[piece].end <= at + noise_mw / 2) ++piece;
    const double end = std::min({reachable_[piece].end, bid.corner_mw[segment + 1], last_output});
    const double slope = reachable_[piece].slope + bid.segment_slope(segment) - terms.net_price;
    pieces_.push_back({end, slope});
    if (slope < 0) {
      least_ += slope * (end - at);
      best_output_ = end;
    }
    at = end;
  }
}

// This function is convex, so it is enough to compare the two at the other's corners.
bool ValueFunction::dominates(const ValueFunction& other) const {
  if (least_ > other.least_ || first_output_ > other.first_output_ + noise_mw) return false;
  size_t piece = 0;
  double from = first_output_;
  double value = first_value_;
  double at = other.first_output_;
  double other_value = other.first_value_;
  for (size_t next = 0;; ++next) {
    for (; piece < pieces_.size() && pieces_[piece].end <= at; ++piece) {
      value += pieces_[piece].slope * (pieces_[piece].end - from);
      from = pieces_[piece].end;
    }
    if (piece == pieces_.size() && at > from + noise_mw) return false;
    const double here = value + (piece < pieces_.size() ? pieces_[piece].slope * (at - from) : 0);
    if (here > other_value + 1e-9) return false;
    if (next == other.pieces_.size()) return true;
    other_value += other.pieces_[next].slope * (other.pieces_[next].end - at);
    at = other.pieces_[next].end;
  }
}

}  // namespace ucsolve
