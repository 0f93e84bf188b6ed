// What the program says of itself, and of words that it does not know.
#pragma once

#include <string>
#include <string_view>

namespace ucsolve {

std::string usage();
/// Of a command in the table.
std::string usage_of(std::string_view command);

/// Messages, with a suggestion where one is likely to be right.
std::string unknown_command(std::string_view word);
std::string unknown_option(std::string_view command, std::string_view word);

}  // namespace ucsolve
