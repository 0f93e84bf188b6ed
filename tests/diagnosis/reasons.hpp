#pragma once

#include <gtest/gtest.h>

#include "support/answers.hpp"
#include "support/files.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve::testing {

inline Case one_unit(const Series& load) {
  Case input{.periods = static_cast<int>(load.size()), .load_mw = load};
  input.units.push_back(
      {.name = "Coal", .min_mw = 20, .max_mw = 100, .cost = {{20, 0}, {100, 800}}});
  return input;
}

inline void expect_reason(const Case& input, const std::string& rule, int period, double mw,
                          const std::string& text) {
  const Result result = solve(input, {.threads = 1});
  ASSERT_EQ(result.status, Status::infeasible);
  ASSERT_EQ(result.diagnosis.size(), 1U) << result_json(input, result);
  const Reason reason = parse_result(result_json(input, result), "result", input).diagnosis.at(0);
  EXPECT_EQ(reason.rule, rule) << reason.text;
  EXPECT_EQ(reason.period, period) << reason.text;
  EXPECT_NEAR(reason.mw, mw, 1e-4 * mw) << reason.text;
  EXPECT_TRUE(mentions(reason.text, text));
}

/// The case is diagnosed if, and only if, the plain model has no schedule for it. True if it is.
inline bool expect_diagnosed(const Case& input) {
  const Result result = solve(input, {.gap = 1, .threads = 1});
  EXPECT_EQ(result.status == Status::infeasible, !plain_optimum(input));
  EXPECT_EQ(result.diagnosis.empty(), result.schedule.has_value());
  for (const Reason& reason : result.diagnosis) {
    for (const char* flaw : {"tolerances", "failed", ": .", ": ,", " .", "inf ", "inf.", "#"})
      EXPECT_FALSE(mentions(reason.text, flaw)) << reason.text;
  }
  return !result.diagnosis.empty();
}

}  // namespace ucsolve::testing
