// convert, init and info: the commands that write or show a case.
#include <fmt/format.h>

#include "commands.hpp"
#include "common.hpp"
#include "outputs.hpp"
#include "ucsolve/describe.hpp"
#include "ucsolve/error.hpp"
#include "workbook.hpp"

namespace ucsolve {
namespace {

ExitStatus draft_from(const std::string& from, const std::string& folder) {
  if (is_workbook(folder))
    throw InputError(fmt::format("{}: --from drafts a folder of CSV tables; name one.", folder));
  std::optional<Scratch> scratch;
  const std::vector<std::string> open =
      draft_columns(folder, is_workbook(from) ? unpack_workbook(from, scratch.emplace())
                                              : std::filesystem::path(from));
  show(stdout,
       fmt::format("Drafted {}.\n", (std::filesystem::path(folder) / "columns.csv").string()));
  for (const std::string& question : open) show(stdout, question + "\n");
  show(stdout,
       fmt::format("{1}, then run:\n  ucsolve info {0}\n  ucsolve solve {0} --report report.html\n",
                   folder, open.empty() ? "Look it over" : "Settle what is open"));
  return success;
}

}  // namespace

ExitStatus run_convert(const Arguments& arguments) {
  const std::string& output = required_output(arguments, "case.json or -o folder/");
  const Case input = load(arguments);
  std::error_code ignored;
  if ((!output.empty() && !std::filesystem::path(output).has_filename()) || is_workbook(output) ||
      std::filesystem::is_directory(output, ignored)) {
    require_place_for_tables(arguments, output, Content::input_case);
    write_tables(output,
                 [&](const auto& folder) { show_warnings(save_case_tables(folder, input)); });
  } else {
    require_place_for_output(arguments, output, Content::input_case);
    const bool replaces = std::filesystem::is_regular_file(output, ignored);
    write_case(output, input);
    if (replaces) show(stdout, fmt::format("Replaced {}.\n", output));
  }
  return success;
}

// How tables were read comes first, since it helps most when they are refused.
ExitStatus run_info(const Arguments& arguments) {
  std::error_code ignored;
  if (std::filesystem::is_directory(arguments.files[0], ignored))
    show(stdout, describe_tables(arguments.files[0]));
  std::fflush(stdout);
  show(stdout, describe(load(arguments)));
  return success;
}

ExitStatus run_init(const Arguments& arguments) {
  const std::string& folder = arguments.files[0];
  if (is_workbook(folder)) require_place_for_workbook(folder, false);
  if (arguments.from) return draft_from(*arguments.from, folder);
  write_tables(folder, [](const auto& place) { write_starter_tables(place); });
  show(stdout, fmt::format("Wrote a small case to {0}. Edit its tables, then run:\n  ucsolve solve "
                           "{0} --report report.html\n",
                           folder));
  return success;
}

}  // namespace ucsolve
