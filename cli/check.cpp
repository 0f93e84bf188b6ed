// check and report: the commands that read a result.
#include "ucsolve/check.hpp"

#include <fmt/format.h>

#include "commands.hpp"
#include "common.hpp"
#include "outputs.hpp"
#include "ucsolve/describe.hpp"
#include "ucsolve/error.hpp"
#include "workbook.hpp"

namespace ucsolve {

ExitStatus run_check(const Arguments& arguments) {
  const Case input = load(arguments);
  const Result result = read_result(result_file(arguments.files[1]), input);
  if (!result.schedule)
    throw InputError(fmt::format("{}: there is no schedule to check; its status is {}.",
                                 arguments.files[1], name_of(result.status)));
  const Verdict verdict = check_result(input, result);
  show(stdout, summary(input, verdict));
  return verdict.violations.empty() ? success : fault;
}

ExitStatus run_report(const Arguments& arguments) {
  const Case input = load(arguments);
  const Result result = read_result(result_file(arguments.files[1]), input);
  std::vector<std::string> tables;
  if (arguments.result_tables) tables.push_back(*arguments.result_tables);
  std::optional<std::string> page = arguments.report;
  if (arguments.output && is_workbook(*arguments.output)) {
    tables.push_back(*arguments.output);
  } else if (arguments.output) {
    page = arguments.output;
  }
  if (!page && tables.empty())
    page = std::filesystem::path(arguments.files[1]).replace_extension(".html").string();
  if (page) require_place_for_output(arguments, *page, Content::page);
  for (const std::string& place : tables)
    require_place_for_tables(arguments, place, Content::result);
  for (const std::string& place : tables) write_result_as_tables(place, input, result);
  if (page) write_report(*page, input, result);
  if (page && !arguments.output && !arguments.report)
    show(stdout, fmt::format("Wrote {}.\n", *page));
  return success;
}

}  // namespace ucsolve
