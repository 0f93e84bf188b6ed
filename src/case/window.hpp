// A stretch of a valid case's periods as a case of its own.
#pragma once

#include "ucsolve/case.hpp"
#include "ucsolve/result.hpp"

namespace ucsolve {

class Windows {
 public:
  /// It points into the case.
  explicit Windows(const Case& whole);

  /// How many periods have been passed.
  int first() const { return first_; }
  /// The next periods, opening in the state that those before have left.
  Case next(int periods) const;
  /// Moves on by the first periods of the last window's schedule.
  void pass(const Schedule& schedule, int periods);

 private:
  const Case& whole_;
  int first_ = 0;
  std::vector<Initial> units_;
  std::vector<double> levels_;
};

}  // namespace ucsolve
