// What the whole case says about the time past a window, as rules of that window.
#pragma once

#include "case/window.hpp"

namespace ucsolve {

class Foresight {
 public:
  /// It points into the windows.
  explicit Foresight(const Windows& windows);

  /// The window from the seam up to `end`. Each store ends at a level from which its later limits
  /// can be met. If a unit must prepare for a fixed state or a change of its limits, periods follow
  /// in which only the units' own rules hold. It cuts off no schedule of the whole case.
  Case window(const Seam& seam, int end) const;

 private:
  struct Levels {
    double least = 0;
    double most = 0;
  };

  static std::vector<Levels> levels_to_keep(const Storage& store, double hours);

  const Windows& windows_;
  std::vector<std::vector<Levels>> levels_;  // By store and period.
};

}  // namespace ucsolve
