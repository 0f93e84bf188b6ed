#pragma once

#include <string>

#include "ucsolve/check.hpp"

namespace ucsolve {

/// A case's size and rules, as lines of text for a person. Throws InputError if it is not valid.
std::string describe(const Case& input);

/// What the command line prints after a solve, and after a check.
std::string summary(const Case& input, const Result& result);
std::string summary(const Verdict& verdict);

/// A table of a solve's progress.
std::string progress_header();
std::string progress_line(const Progress& progress);

}  // namespace ucsolve
