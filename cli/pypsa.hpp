// PyPSA networks, which the Python package turns into cases through PyPSA itself.
#pragma once

#include <filesystem>

#include "workbook.hpp"

namespace ucsolve {

/// A .nc file, or a folder as PyPSA exports it that no columns.csv describes as tables of a case.
bool is_pypsa_network(const std::filesystem::path& place);

/// Returns the case file that it has written in `scratch`. Throws InputError.
std::filesystem::path convert_pypsa_network(const std::filesystem::path& place,
                                            const Scratch& scratch);

}  // namespace ucsolve
