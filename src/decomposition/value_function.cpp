#include "decomposition/value_function.hpp"

#include <algorithm>

namespace ucsolve {
namespace {

constexpr double noise_mw = 1e-9;

}  // namespace

bool ValueFunction::open(const PeriodTerms& terms, double base) {
  if (terms.low > terms.high) return false;
  reachable_.assign(1, {terms.high, 0});
  add_period(terms, terms.low, base - terms.reserve_price * terms.ceiling);
  return true;
}

bool ValueFunction::extend(const ValueFunction& before, const Design& design,
                           const PeriodTerms& terms) {
  const double from = before.first_output_ - design.ramp_down;
  if (from > terms.high + noise_mw || terms.low > terms.high) return false;

  // Reserve is min(ceiling, previous output + ramp_up) - output, so its price also pays the
  // previous output, up to a kink. Then the ramps pull the function apart at its minimum: the
  // falling pieces move down by ramp_down, the rising ones up by ramp_up, and a flat piece fills
  // the gap.
  const double kink = terms.ceiling - design.ramp_up;
  reachable_.clear();
  double at = before.first_output_;
  bool falling = true;
  const auto turn = [&] {
    falling = false;
    best_previous_output_ = at;
    reachable_.push_back({at + design.ramp_up, 0});
  };
  const auto place = [&](double end, double slope) {
    if (falling && slope >= 0) turn();
    reachable_.push_back({falling ? end - design.ramp_down : end + design.ramp_up, slope});
    at = end;
  };
  for (const Piece& piece : before.pieces_) {
    if (terms.reserve_price > 0 && at < kink) {
      place(std::min(piece.end, kink), piece.slope - terms.reserve_price);
      if (piece.end <= kink) continue;
    }
    place(piece.end, piece.slope);
  }
  if (falling) turn();
  if (reachable_.back().end < terms.low - noise_mw) return false;
  const double reserve_base = std::min(terms.ceiling, before.first_output_ + design.ramp_up);
  add_period(terms, from, before.first_value_ - terms.reserve_price * reserve_base);
  return true;
}

// Adds this period's own cost to `reachable_`, which has `value` at output `from`, within the
// limits.
void ValueFunction::add_period(const PeriodTerms& terms, double from, double value) {
  const Stage& stage = *terms.stage;
  first_output_ = std::min(std::max(from, terms.low), terms.high);
  const double last_output = std::min(reachable_.back().end, terms.high);
  size_t piece = 0;
  for (; piece + 1 < reachable_.size() && reachable_[piece].end <= first_output_; ++piece) {
    value += reachable_[piece].slope * (reachable_[piece].end - from);
    from = reachable_[piece].end;
  }
  value += reachable_[piece].slope * (first_output_ - from);
  first_value_ =
      value + stage.period_cost(first_output_) - terms.net_price * first_output_ - terms.payment;

  pieces_.clear();
  least_ = first_value_;
  best_output_ = first_output_;
  int segment = 0;
  for (double at = first_output_; at < last_output - noise_mw;) {
    while (stage.corner_mw[segment + 1] <= at + noise_mw / 2) ++segment;
    while (reachable_[piece].end <= at + noise_mw / 2) ++piece;
    const double end = std::min({reachable_[piece].end, stage.corner_mw[segment + 1], last_output});
    const double slope = reachable_[piece].slope + stage.segment_slope(segment) - terms.net_price;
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
