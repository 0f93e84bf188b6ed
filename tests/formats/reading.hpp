#pragma once

#include <cmath>

#include "support/files.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"
#include "ucsolve/solve.hpp"

namespace ucsolve::testing {

/// A test that reads cases from text.
class Reading : public WithFolder {
 protected:
  static std::string with(std::string text, const std::string& from, const std::string& to) {
    return text.replace(text.find(from), from.size(), to);
  }

  static std::string sample(const std::string& name) {
    return contents(fs::path(UCSOLVE_SOURCE_DIR) / "tests/formats/samples" / name);
  }

  /// NaN if there is no schedule.
  double optimum(const std::string& text) {
    return solve(read(text), {.gap = 0, .threads = 1}).cost.value_or(NAN);
  }

  Case read(const std::string& text) {
    return read_case(write("fleet.json", text), &warnings, tables);
  }

  /// Empty if the text is accepted.
  std::string refusal(const std::string& text) {
    try {
      read(text);
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  }

  std::string all_warnings() const { return joined(warnings); }

  std::vector<std::string> warnings;
  SideTables tables;
};

}  // namespace ucsolve::testing
