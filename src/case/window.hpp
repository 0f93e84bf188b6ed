// A stretch of a valid case's periods as a case of its own. Periods count from 0.
#pragma once

#include <algorithm>

#include "ucsolve/case.hpp"
#include "ucsolve/result.hpp"

namespace ucsolve {

/// The state in which a period opens.
struct Seam {
  int period = 0;
  std::vector<Initial> units;
  std::vector<double> levels;
};

class Windows {
 public:
  explicit Windows(Case whole);

  /// The case, with its units' outages stated by their commitments.
  const Case& whole() const { return whole_; }
  /// The case's own initial state.
  Seam opening() const;
  /// The periods from a seam up to `end`.
  Case from(const Seam& seam, int end) const;
  /// The periods from `first` up to `end`, in whatever state suits them, so if it has no schedule
  /// the whole case has none. A case with stores gets one period more at the front, in which they
  /// may reach any level.
  Case from_any_state(int first, int end) const;
  /// What the first periods of a schedule that began at the seam leave.
  Seam after(Seam seam, const Schedule& schedule, int periods) const;

 private:
  Case whole_;
};

/// Frees these periods of the load and of every rule of the system, so that only the units' own
/// rules hold in them, at no running cost. Stores are idle. Flexible loads are added behind the
/// case's own, to take the output.
void lift_system_rules(Case& input, int first, int end);

/// It begins no name of these things.
template <class Named>
std::string unused_prefix(const std::vector<Named>& things) {
  size_t longest = 0;
  for (const Named& thing : things) longest = std::max(longest, thing.name.size());
  return std::string(longest + 1, '#');
}

}  // namespace ucsolve
