// check and report: the commands that read a result.
#include "ucsolve/check.hpp"

#include <fmt/format.h>

#include "commands.hpp"
#include "common.hpp"
#include "ucsolve/describe.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {

ExitStatus run_check(const Arguments& arguments) {
  const Case input = load(arguments);
  const Result result = read_result(arguments.files[1], input);
  if (!result.schedule)
    throw InputError(fmt::format("{}: there is no schedule to check; its status is {}.",
                                 arguments.files[1], name_of(result.status)));
  const Verdict verdict = check_result(input, result);
  show(stdout, summary(input, verdict));
  return verdict.violations.empty() ? success : fault;
}

ExitStatus run_report(const Arguments& arguments) {
  const Case input = load(arguments);
  const Result result = read_result(arguments.files[1], input);
  std::optional<std::string> page = arguments.output ? arguments.output : arguments.report;
  if (!page && !arguments.result_tables)
    page = std::filesystem::path(arguments.files[1]).replace_extension(".html");
  if (page) require_place_for_output(arguments, *page);
  if (arguments.result_tables) {
    require_place_for_tables(arguments, *arguments.result_tables);
    write_result_tables(*arguments.result_tables, input, result);
  }
  if (page) write_report(*page, input, result);
  if (page && !arguments.output && !arguments.report)
    show(stdout, fmt::format("Wrote {}.\n", *page));
  return success;
}

}  // namespace ucsolve
