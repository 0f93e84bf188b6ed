// Rules in sentences, with their figures. Periods count from 0.
#pragma once

#include "diagnosis/rules.hpp"

namespace ucsolve {

/// Lines, each after a line break, that tell the rules as they stand from `first` to `last`.
std::string rule_lines(const Case& input, const std::vector<BindingRule>& rules, int first,
                       int last);

std::string load_line(const Case& input, int first, int last);

/// Lines for the three largest, and one for how many more there are.
std::string detail_lines(std::vector<std::pair<double, std::string>> mw_and_text);

/// A line that says that the case's stores give no reserve, if it has some and that is so.
std::string store_reserve_line(const Case& input);

/// The size of a case's power, to which tolerances are fitted.
double typical_mw(const Case& input);

}  // namespace ucsolve
