// Whole files in and out. Every function throws InputError, naming the file.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace ucsolve {

/// The file's text as UTF-8: unzipped if it is gzipped, and decoded if it is UTF-16 or UTF-32.
std::string read_text(const std::filesystem::path& file);

/// Replaces the file in one step, so that a failure leaves the earlier one as it was.
void write_text(const std::filesystem::path& file, std::string_view text);

}  // namespace ucsolve
