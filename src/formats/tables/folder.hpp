// A folder of CSV tables as a case. Reading goes from files to records (`read_tables`), from
// records to the native format (`native_text`), and on through its reader.
#pragma once

#include <filesystem>

#include "files/findings.hpp"
#include "formats/tables/columns.hpp"

namespace ucsolve {

/// Throws InputError for the faults.
Case read_case_folder(const std::filesystem::path& folder, std::vector<std::string>& warnings);

/// The CSV files by what they hold: a kind's key, "load", "settings" or "series". Those that hold
/// none of these are under "".
std::map<std::string_view, std::vector<std::filesystem::path>> table_files(
    const std::filesystem::path& folder);

// These record whole messages, with the file's name in them.
TableCase read_tables(const std::filesystem::path& folder, Findings& findings);
std::string native_text(const TableCase& tables, Findings& findings);
std::string unit_json(const TableRecord& unit, int periods, Findings& findings);

/// A number's cells as a JSON number, or as a list with null for an empty cell.
std::string series_json(const std::vector<double>& values);

}  // namespace ucsolve
