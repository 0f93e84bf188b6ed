// Upper bounds on a group's output that know how far each unit is from its start and its stop.
//
// All output is counted above its period's minimum, so a minimum that moves takes from a ramp or
// adds to it. A unit that started s periods ago gives at most startup_limit + s ramp_up, and one
// that stops after s more periods at most shutdown_limit + s ramp_down. These are the paper's
// Propositions 1, 9 and 11 with a start or a stop in place of each difference of y, and with both
// ends of a run in one row.
#pragma once

#include <algorithm>
#include <climits>
#include <optional>

#include "solver/model/formulation.hpp"

namespace ucsolve {

/// The part of a unit's output between `from` and `from + width`.
struct Tranche {
  double from = 0;
  double width = 0;

  double filled_by(double mw) const { return std::clamp(mw - from, 0.0, width); }
};

/// Reserve counts against the limit in a run's last period, but uses no ramp-down room before it.
enum class Measure { output, output_and_reserve };

/// How many of the latest starts, and of the next stops, a row may draw on.
struct Sight {
  int starts = INT_MAX;
  int stops = INT_MAX;
};

class Ceilings {
 public:
  Ceilings(const Design& design, const States& states, Sight sight = {})
      : design_(design), states_(states), sight_(sight) {}

  /// Bounds on the tranche's summed use in period t. There are several if a run can be so short
  /// that it is still ramping up when it must ramp down.
  std::vector<Expr> of_tranche(int t, Tranche tranche, Measure measure) const;

  /// Bounds on the measure in period t less the output in t - span.
  std::vector<Expr> of_rise(int t, int span, Measure measure) const;

  /// Bounds on the measure in period t less the output in t + span.
  std::vector<Expr> of_fall(int t, int span, Measure measure) const;

  /// The bound of `of_tranche` for units still ramping up from their initial output, if there are
  /// any.
  std::optional<Expr> from_history(int t, Tranche tranche, Measure measure,
                                   const std::vector<Cohort>& cohorts) const;

  /// A lower bound on the tranche's use by units still ramping down from their initial output.
  Expr floor_from_history(int t, Tranche tranche, const std::vector<Cohort>& cohorts) const;

 private:
  double after_start(int t, int lag) const;
  double before_stop(int t, int lag, Measure measure) const;
  std::vector<double> start_shortfalls(int t, Tranche tranche) const;
  std::vector<double> stop_shortfalls(int t, Tranche tranche, Measure measure) const;

  const Design& design_;
  const States& states_;
  Sight sight_;
};

}  // namespace ucsolve
