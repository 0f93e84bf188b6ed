// convert and init: the commands that write a case.
#include <fmt/format.h>

#include "commands.hpp"
#include "common.hpp"
#include "outputs.hpp"
#include "workbook.hpp"

namespace ucsolve {

ExitStatus run_convert(const Arguments& arguments) {
  const std::string& output = required_output(arguments, "case.json or -o folder/");
  const Case input = load(arguments);
  std::error_code ignored;
  if (output.ends_with('/') || is_workbook(output) ||
      std::filesystem::is_directory(output, ignored)) {
    require_place_for_tables(arguments, output, Content::input_case);
    write_tables(output, [&](const auto& folder) { write_case_tables(folder, input); });
  } else {
    require_place_for_output(arguments, output, Content::input_case);
    const bool replaces = std::filesystem::is_regular_file(output, ignored);
    write_case(output, input);
    if (replaces) show(stdout, fmt::format("Replaced {}.\n", output));
  }
  return success;
}

ExitStatus run_init(const Arguments& arguments) {
  const std::string& folder = arguments.files[0];
  if (is_workbook(folder)) require_place_for_workbook(folder, false);
  write_tables(folder, [](const auto& place) { write_starter_tables(place); });
  show(stdout, fmt::format("Wrote a small case to {0}. Edit its tables, then run:\n  ucsolve solve "
                           "{0} --report report.html\n",
                           folder));
  return success;
}

}  // namespace ucsolve
