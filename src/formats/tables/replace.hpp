// Writing tables where there may be tables already.
#pragma once

#include <cstdint>
#include <functional>

#include "files/file.hpp"

namespace ucsolve {

/// The file's first bytes as they are; empty if it is no plain file.
std::string bytes_of(const std::filesystem::path& file, std::uintmax_t most = UINTMAX_MAX);

struct Replaced {
  std::vector<std::string> own;   ///< The names of ucsolve's own tables that have changed or gone.
  std::vector<std::string> kept;  ///< A sentence for each other one.
};

/// As `write_folder`, but a file that would change or go is kept under a new name, unless `is_own`.
Replaced replace_tables(const std::filesystem::path& folder, FolderFiles files,
                        const std::function<bool(const std::filesystem::path&)>& is_own);

}  // namespace ucsolve
