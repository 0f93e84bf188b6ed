// What the commands share.
#pragma once

#include <cstdio>
#include <string>

#include "arguments.hpp"

namespace ucsolve {

/// Writes control characters, but for line breaks, as escapes. A closed pipe or a full disk on
/// either stream is ignored: it must not cost the user the result file.
void show(std::FILE* stream, const std::string& text);
void show_warnings(const std::vector<std::string>& warnings);

/// Reads the case that the arguments name, and shows its warnings.
Case load(const Arguments& arguments);

/// The value of -o. Throws InputError, with the example, if there is none.
const std::string& required_output(const Arguments& arguments, std::string_view example);

bool same_place(const std::filesystem::path& first, const std::filesystem::path& second);

/// These throw InputError unless the file or the folder can be written and is none of the inputs.
void require_place_for_output(const Arguments& arguments, const std::string& output);
void require_place_for_tables(const Arguments& arguments, const std::string& folder);

}  // namespace ucsolve
