// Every function here throws InputError, naming the file, the place and the cause.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ucsolve/case.hpp"
#include "ucsolve/result.hpp"

namespace ucsolve {

/// Reads a native or pglib-uc case, gzipped or not. The format is recognised from the content.
/// Doubts that do not stop the reading are appended to `warnings`.
Case read_case(const std::filesystem::path& file, std::vector<std::string>* warnings = nullptr);

/// Reads a result file that belongs to `input`.
Result read_result(const std::filesystem::path& file, const Case& input);

/// Finds out, before a long solve, whether there is a place to write the file.
void require_writable(const std::filesystem::path& file);

/// Writes the file whole or not at all.
void write_result(const std::filesystem::path& file, const Case& input, const Result& result);

}  // namespace ucsolve
