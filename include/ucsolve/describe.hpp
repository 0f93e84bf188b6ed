#pragma once

#include <string>

#include "ucsolve/case.hpp"

namespace ucsolve {

/// A case's size and rules, as lines of text for a person. Throws InputError if it is not valid.
std::string describe(const Case& input);

}  // namespace ucsolve
