// Telling the user what is wrong with a file.
#pragma once

#include <filesystem>
#include <string_view>

#include "case/validate.hpp"

namespace ucsolve {

void append(Findings& findings, const Findings& more);

/// The messages, each once and with the file's name before it. A very long list is cut short.
std::vector<std::string> in_file(const std::filesystem::path& file,
                                 const std::vector<std::string>& messages);

/// Throws InputError with the faults, if there are any.
void throw_faults(const std::filesystem::path& file, const Findings& findings);

std::string_view nearest_name(std::string_view name, const std::vector<std::string_view>& known);

}  // namespace ucsolve
