// .xlsx workbooks, which the Python package turns into folders of tables and back.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace ucsolve {

/// In lower case, with its dot.
std::string ending_of(const std::filesystem::path& file);
inline bool is_workbook(const std::filesystem::path& file) { return ending_of(file) == ".xlsx"; }

/// A new folder that is removed with all in it.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

// These throw InputError, also where Python or the package is missing.

/// Returns the folder, in `scratch`, to which it has written the sheets as tables.
std::filesystem::path unpack_workbook(const std::filesystem::path& file, const Scratch& scratch);
/// Messages call a temporary folder or file by the name of the file that it was made from.
void name_in_messages(const std::filesystem::path& temporary, const std::filesystem::path& file);
/// A message with the tables of an unpacked workbook named as its sheets.
std::string with_sheet_names(std::string text);

/// A workbook that holds no result is never replaced, and a case replaces none at all.
void require_place_for_workbook(const std::filesystem::path& file, bool is_result);

/// Has `write` fill a folder: the one named, or for an .xlsx a new one, whose tables become sheets.
void write_tables(const std::filesystem::path& place,
                  const std::function<void(const std::filesystem::path&)>& write);

}  // namespace ucsolve
