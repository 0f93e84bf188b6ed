#include "formats/tables/replace.hpp"

#include <fmt/format.h>

#include <fstream>

#include "ucsolve/error.hpp"

namespace ucsolve {

std::string bytes_of(const std::filesystem::path& file, std::uintmax_t most) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  std::string bytes(error ? 0 : std::min(size, most), '\0');
  if (!bytes.empty() &&
      !std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes)))
    throw InputError(fmt::format("{}: cannot be read.", file.string()));
  return bytes;
}

Replaced replace_tables(const std::filesystem::path& folder, FolderFiles files,
                        const std::function<bool(const std::filesystem::path&)>& is_own) {
  Replaced replaced;
  FolderFiles copies;
  for (const auto& [name, text] : files) {
    std::string earlier = bytes_of(folder / name);
    if (earlier.empty() || earlier == text) continue;
    if (is_own(folder / name)) {
      replaced.own.push_back(name);
      continue;
    }
    std::string copy = name + ".bak";
    std::error_code ignored;
    for (int count = 2; std::filesystem::exists(folder / copy, ignored); ++count)
      copy = fmt::format("{}.{}.bak", name, count);
    replaced.kept.push_back(
        fmt::format("{}: it was not as ucsolve wrote it, and is {}; yours is kept as {}.",
                    (folder / name).string(), text ? "replaced" : "removed", copy));
    copies[copy] = std::move(earlier);
  }
  files.merge(copies);
  write_folder(folder, files);
  return replaced;
}

}  // namespace ucsolve
