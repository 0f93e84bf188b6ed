#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/size.hpp"
#include "case/validate.hpp"
#include "case/wording.hpp"
#include "check/check.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

// Release 0.2 read a quadratic cost as 32 chords. This is what they add to a schedule's cost.
double excess_of_chords(const Case& input, const Schedule& schedule) {
  double excess = 0;
  for (size_t g = 0; g < input.units.size(); ++g) {
    const Unit& unit = input.units[g];
    const double width = (unit.max_mw - unit.min_mw) / 32;
    if (unit.exact_quadratic_cost == 0 || width <= 0) continue;
    for (const double mw : schedule.units[g].power) {
      const double along = std::fmod(std::max(0.0, mw - unit.min_mw), width);
      excess += unit.exact_quadratic_cost * along * (width - along) * input.period_minutes / 60;
    }
  }
  return excess;
}

Audit audit(const Case& input, const Schedule& schedule) {
  validate(input);
  Audit verdict = check_on(Network(input), schedule, scale_of(input).power);
  verdict.cost = tidy_cost(verdict.cost, verdict.gross);
  return verdict;
}

}  // namespace

Verdict check(const Case& input, const Schedule& schedule) { return audit(input, schedule); }

Verdict check_result(const Case& input, const Result& result) {
  if (!result.schedule) throw InputError("The result has no schedule to check.");
  Audit verdict = audit(input, *result.schedule);
  // A cent, in a case that is priced in dollars.
  const double cent = std::min(0.01 / scale_of(input).money, 0.01 * verdict.gross);
  const double tolerance = cent + 1e-6 * verdict.gross + verdict.waived;
  const auto is_near = [&](double cost) {
    return !result.cost || std::abs(*result.cost - cost) <= tolerance;
  };
  double claimed = verdict.cost;
  if (verdict.violations.empty() && !is_near(claimed)) {
    const double on_chords = verdict.cost + excess_of_chords(input, *result.schedule);
    if (is_near(on_chords)) {
      claimed = on_chords;
      verdict.notes.push_back(fmt::format(
          "The file's cost of {} and its bound are those of the 32 chords that ucsolve 0.2 took "
          "for a "
          "quadratic cost. Neither holds for the curve; solve the case again for figures that do.",
          money(claimed)));
    }
  }
  if (!is_near(claimed))
    verdict.violations.push_back(fmt::format("The file's cost is {}, but its schedule costs {}.",
                                             money(*result.cost), money(verdict.cost)));
  if (result.bound && *result.bound > claimed + tolerance)
    verdict.violations.push_back(fmt::format("The file's bound {} is above its schedule's cost {}.",
                                             money(*result.bound), money(verdict.cost)));
  return verdict;
}

}  // namespace ucsolve
