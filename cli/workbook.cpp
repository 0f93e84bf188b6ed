#include "workbook.hpp"

#include <algorithm>
#include <cctype>

#include "platform.hpp"
#include "python.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

namespace fs = std::filesystem;

// The folder of the unpacked workbook, and its file.
std::pair<std::string, std::string>& unpacked() {
  static std::pair<std::string, std::string> names;
  return names;
}

void run_sheets(const char* action, const fs::path& file, const fs::path& folder = {}) {
  run_python("_sheets", {action, file.string(), folder.string()}, file.string() + ": a workbook",
             "use a folder of CSV tables");
}

}  // namespace

std::string ending_of(const fs::path& file) {
  std::string ending = file.extension().string();
  std::transform(ending.begin(), ending.end(), ending.begin(),
                 [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
  return ending;
}

Scratch::Scratch() {
  std::error_code error;
  const fs::path parent = fs::temp_directory_path(error);
  if (!error) path_ = make_private_folder(parent);
  if (path_.empty())
    throw InputError(
        "A workbook needs a folder for temporary files; set TMPDIR to one that can be written.");
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path unpack_workbook(const fs::path& file, const Scratch& scratch) {
  fs::path folder = scratch.path() / file.stem();
  run_sheets("unpack", file, folder);
  name_in_messages(folder, file);
  return folder;
}

void name_in_messages(const fs::path& temporary, const fs::path& file) {
  unpacked() = {temporary.string(), file.string()};
}

std::string with_sheet_names(std::string text) {
  const auto& [folder, file] = unpacked();
  for (size_t at = 0; !folder.empty() && (at = text.find(folder, at)) != std::string::npos;) {
    const size_t end = at + folder.size();
    const size_t dot = text.find(".csv", end);
    const bool is_table = text[end] == '/' && dot < text.find('\n', end);
    const std::string name =
        is_table ? file + ", sheet " + text.substr(end + 1, dot - end - 1) : file;
    text.replace(at, (is_table ? dot + 4 : end) - at, name);
    at += name.size();
  }
  return text;
}

void require_place_for_workbook(const fs::path& file, bool is_result) {
  require_writable(file);
  run_sheets(is_result ? "room-for-result" : "room-for-case", file);
}

void write_tables(const fs::path& place, const std::function<void(const fs::path&)>& write) {
  if (!is_workbook(place)) return write(place);
  const Scratch scratch;
  write(scratch.path() / "tables");
  run_sheets("pack", place, scratch.path() / "tables");
}

}  // namespace ucsolve
