// What one unit can do in each period by its own rules, and why it can do no more.
#pragma once

#include <string>

#include "solver/problem/plant.hpp"

namespace ucsolve {

/// Every trajectory keeps within it, though not every point within it has a trajectory.
struct Reach {
  Reach(const Plant& plant, int periods);

  std::vector<bool> may_be_on;
  std::vector<bool> may_be_off;
  Series least;  ///< Of output.
  Series most;   ///< Of output plus reserve, while it is on.
};

/// The most that the unit gives in period t, on or by its start-up and shut-down curves.
double most_output(const Unit& unit, const Reach& reach, int t);

/// Tells of one unit, in sentences that begin with its name. Periods count from 0.
class UnitStory {
 public:
  UnitStory(const Case& input, const Unit& unit, const Plant& plant)
      : input_(input), unit_(unit), plant_(plant), reach_(plant, input.periods) {}

  const Reach& reach() const { return reach_; }
  const Bid& bid(int t) const { return plant_.design.at(t); }
  /// Why `most` is below the unit's maximum; and why `least` is above 0.
  std::string why_limited(int t) const;
  std::string why_running(int t) const;
  /// For a unit that has no trajectory through period t.
  std::string why_impossible(int t) const;

 private:
  std::string reason_to_be_off(int t) const;
  std::string reason_to_be_on(int t) const;
  std::string why_no_higher(int t) const;
  std::string rules_in_conflict(int t) const;
  bool is_fixed(int t, bool on) const;

  const Case& input_;
  const Unit& unit_;
  const Plant& plant_;
  Reach reach_;
};

}  // namespace ucsolve
