// Results as text for a terminal.
#pragma once

#include <string>

#include "ucsolve/solve.hpp"

namespace ucsolve {

/// With thousands separators and two decimals: 3,809,108.16.
std::string money(double dollars);

std::string progress_header();
std::string progress_line(const Progress& progress);
/// Where a priced rule is broken and by how much, the dearest first. Empty if none is.
std::string penalty_lines(std::vector<Penalty> penalties);
std::string summary(const Case& input, const Result& result);

/// The text with its control characters, but for line breaks, written as escapes.
std::string printable(const std::string& text);

}  // namespace ucsolve
