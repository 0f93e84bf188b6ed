// The least cost of a run so far, as a function of its output in the latest period.
#pragma once

#include <vector>

#include "problem/plant.hpp"

namespace ucsolve {

/// What one period of a run allows and pays.
struct PeriodTerms {
  const Stage* stage = nullptr;
  double low = 0;        ///< Least output.
  double high = 0;       ///< Most output.
  double ceiling = 0;    ///< Most output plus reserve.
  double net_price = 0;  ///< For a MW of output: the energy price less the reserve it displaces.
  double reserve_price = 0;
  double payment = 0;  ///< For being on.
};

/// Convex and piecewise linear. Its storage is reused, so a warm object allocates nothing.
class ValueFunction {
 public:
  /// The first period of a run that has cost `base` before it. False if no output is allowed.
  bool open(const PeriodTerms& terms, double base);

  /// `before`, one period later. False if the ramps reach no allowed output.
  bool extend(const ValueFunction& before, const Design& design, const PeriodTerms& terms);

  double least() const { return least_; }
  double best_output() const { return best_output_; }
  /// After `extend`: the output of the period before that the ramps would choose if they could.
  double best_previous_output() const { return best_previous_output_; }

  /// True if it is defined, and no higher, wherever `other` is defined.
  bool dominates(const ValueFunction& other) const;

 private:
  struct Piece {
    double end;
    double slope;
  };

  void add_period(const PeriodTerms& terms, double from, double value);

  double first_output_ = 0;
  double first_value_ = 0;
  std::vector<Piece> pieces_;
  std::vector<Piece> reachable_;  // The earlier periods' least cost, by this period's output.
  double least_ = 0;
  double best_output_ = 0;
  double best_previous_output_ = 0;
};

}  // namespace ucsolve
