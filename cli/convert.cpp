// convert and init: the commands that write a case.
#include <fmt/format.h>

#include "commands.hpp"
#include "common.hpp"

namespace ucsolve {

ExitStatus run_convert(const Arguments& arguments) {
  const std::string& output = required_output(arguments, "case.json or -o folder/");
  const Case input = load(arguments);
  std::error_code ignored;
  if (output.ends_with('/') || std::filesystem::is_directory(output, ignored)) {
    require_place_for_tables(arguments, output);
    write_case_tables(output, input);
  } else {
    require_place_for_output(arguments, output);
    write_case(output, input);
  }
  return success;
}

ExitStatus run_init(const Arguments& arguments) {
  const std::string& folder = arguments.files[0];
  write_starter_tables(folder);
  show(stdout, fmt::format("Wrote a small case to {0}. Edit its tables, then run:\n  ucsolve solve "
                           "{0} --report report.html\n",
                           folder));
  return success;
}

}  // namespace ucsolve
