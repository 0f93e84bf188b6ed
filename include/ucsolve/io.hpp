// Every function here throws InputError, naming the file, the place and the cause.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ucsolve/case.hpp"
#include "ucsolve/result.hpp"

namespace ucsolve {

/// The CSV tables that turn a MATPOWER network into a commitment problem; see docs/formats.md.
struct SideTables {
  std::filesystem::path load_profile;
  std::filesystem::path unit_table;  ///< May be empty.
};

/// Reads a native, pglib-uc, UnitCommitment.jl or MATPOWER case, gzipped or not. The format is
/// recognised from the content.
/// Doubts that do not stop the reading are appended to `warnings`.
Case read_case(const std::filesystem::path& file, std::vector<std::string>* warnings = nullptr,
               const SideTables& tables = {});

/// Writes a case in the native format, whole or not at all.
void write_case(const std::filesystem::path& file, const Case& input);

/// Reads a result file that belongs to `input`.
Result read_result(const std::filesystem::path& file, const Case& input);

/// Finds out, before a long solve, whether there is a place to write the file.
void require_writable(const std::filesystem::path& file);

/// Writes the file whole or not at all.
void write_result(const std::filesystem::path& file, const Case& input, const Result& result);

}  // namespace ucsolve
