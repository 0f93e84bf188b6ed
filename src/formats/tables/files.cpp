// Which file of a folder is which table.
#include <fmt/format.h>

#include <algorithm>

#include "files/csv.hpp"
#include "formats/tables/folder.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

// The first entry with a word in the file's name decides.
std::string_view table_named(const std::string& stem) {
  static const std::vector<std::pair<std::string_view, std::vector<std::string_view>>> words{
      {"settings", {"setting"}},
      {"flexible_loads", {"flexible"}},
      {"renewables", {"renewable", "wind", "solar", "pv", "hydro"}},
      {"load", {"load", "demand"}},
      {"storage", {"storage", "batter"}},
      {"reserves", {"reserve"}},
      {"series", {"series"}},
      {"lines", {"line", "branch"}},
      {"buses", {"bus", "node"}},
      {"units", {"unit", "gen", "fleet", "plant", "thermal"}}};
  const std::string name = folded(stem);
  for (const auto& [table, signs] : words) {
    if (std::any_of(signs.begin(), signs.end(),
                    [&](std::string_view sign) { return name.find(sign) != std::string::npos; }))
      return table;
  }
  return "";
}

}  // namespace

std::map<std::string_view, std::vector<std::filesystem::path>> table_files(
    const std::filesystem::path& folder) {
  namespace fs = std::filesystem;
  std::map<std::string_view, std::vector<fs::path>> files;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const fs::path name =
        entry->path().extension() == ".gz" ? entry->path().stem() : entry->path().filename();
    const std::string ending = folded(name.extension().string());
    const std::string stem = name.stem();
    // Spreadsheet programs and other systems leave files of their own beside the user's.
    if (stem.starts_with('.') || stem.starts_with("~$")) continue;
    // Excel saves tabs and UTF-16 as .txt, but so do people their notes.
    if (ending == "csv" || ending == "tsv" || (ending == "txt" && !table_named(stem).empty()))
      files[table_named(stem)].push_back(entry->path());
  }
  if (error)
    throw InputError(fmt::format("{}: cannot be read: {}.", folder.string(), error.message()));
  for (auto& [table, paths] : files) std::sort(paths.begin(), paths.end());
  return files;
}

}  // namespace ucsolve
