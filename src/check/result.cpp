#include <fmt/format.h>

#include <cmath>

#include "case/wording.hpp"
#include "ucsolve/check.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {

Verdict check_result(const Case& input, const Result& result) {
  if (!result.schedule) throw InputError("The result has no schedule to check.");
  Verdict verdict = check(input, *result.schedule);
  const double tolerance = 0.01 + 1e-6 * std::abs(verdict.cost);
  if (result.cost && std::abs(*result.cost - verdict.cost) > tolerance)
    verdict.violations.push_back(fmt::format("The file's cost is {}, but its schedule costs {}.",
                                             money(*result.cost), money(verdict.cost)));
  if (result.bound && *result.bound > verdict.cost + tolerance)
    verdict.violations.push_back(fmt::format("The file's bound {} is above its schedule's cost {}.",
                                             money(*result.bound), money(verdict.cost)));
  return verdict;
}

}  // namespace ucsolve
