// The cases of the experiments in the paper by Tian, Pan and Li. Every function throws InputError.
#pragma once

#include <vector>

#include "ucsolve/case.hpp"

namespace ucsolve {

inline constexpr int paper_instances = 20;

/// One of the fleets of the first two experiments, counted from 1.
Case paper_instance(int number);

/// One load of the third experiment, and the supplement's two variants of it.
struct RandomLoad {
  Case usual;
  Case lower;   ///< By 10%.
  Case higher;  ///< By 10%. It may have no schedule.
  double peak_mw = 0;
  /// How many peaks were drawn before this one, and had no schedule.
  int redraws = 0;
};

/// Draws a peak evenly from half to all of the units' capacity, until the case has a schedule with
/// it. The buses share it as they share the load of `network`, and it follows `profile`: one value
/// a period at any scale, or empty for the case's own shape. A case without a capacity margin gets
/// the paper's 3%. The same seed and number give the same load on every machine.
RandomLoad random_load(const Case& network, std::vector<double> profile, unsigned seed, int number);

}  // namespace ucsolve
