// A folder of CSV tables as a case. Reading goes from files to records (`read_tables`), from
// records to the native format, and on through its reader.
#pragma once

#include "formats/tables/inquiry.hpp"
#include "formats/tables/records.hpp"

namespace ucsolve {

/// Throws InputError for the faults and the questions.
Case read_case_folder(const std::filesystem::path& folder, std::vector<std::string>& warnings);

// These record whole messages, with the file's name in them.
Case read_case_folder(Inquiry& inquiry);
TableCase read_tables(Inquiry& inquiry);
std::string unit_json(const TableRecord& unit, int periods, Findings& findings);

/// A number's cells as a JSON number, or as a list with null for an empty cell.
std::string series_json(const std::vector<double>& values);

}  // namespace ucsolve
