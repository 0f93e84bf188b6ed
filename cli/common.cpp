#include "common.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

void require_no_input(const Arguments& arguments, const std::filesystem::path& output) {
  std::vector<std::filesystem::path> inputs{arguments.tables.load_profile,
                                            arguments.tables.unit_table};
  inputs.insert(inputs.end(), arguments.files.begin(), arguments.files.end());
  for (const std::filesystem::path& input : inputs) {
    const bool is_its_table = output.extension() == ".csv" && same_place(output / "..", input);
    if (same_place(output, input) || is_its_table)
      throw InputError(fmt::format("{}: the output would replace an input; give it another name.",
                                   output.string()));
  }
}

}  // namespace

void show(std::FILE* stream, const std::string& text) {
  std::string shown;
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    shown += (code < 0x20 && letter != '\n') || code == 0x7F ? fmt::format("\\x{:02x}", code)
                                                             : std::string(1, letter);
  }
  std::fputs(shown.c_str(), stream);
}

void show_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) show(stderr, fmt::format("warning: {}\n", warning));
}

Case load(const Arguments& arguments) {
  std::vector<std::string> warnings;
  try {
    Case input = read_case(arguments.files[0], &warnings, arguments.tables);
    if (arguments.all_outages) {
      const std::vector<std::string> skipped = study_all_outages(input);
      if (!skipped.empty())
        warnings.push_back(fmt::format("outages that would split the grid are skipped: {}.",
                                       fmt::join(skipped, ", ")));
    }
    show_warnings(warnings);
    return input;
  } catch (const InputError&) {
    show_warnings(warnings);
    throw;
  }
}

const std::string& required_output(const Arguments& arguments, std::string_view example) {
  if (arguments.output) return *arguments.output;
  throw InputError(
      fmt::format("{} needs a place to write, as in: -o {}.", arguments.command, example));
}

bool same_place(const std::filesystem::path& first, const std::filesystem::path& second) {
  std::error_code ignored;
  const auto whole = [&](const std::filesystem::path& path) {
    return (std::filesystem::absolute(path, ignored) / "").lexically_normal();
  };
  return !first.empty() && !second.empty() && !std::filesystem::is_other(first, ignored) &&
         (std::filesystem::equivalent(first, second, ignored) || whole(first) == whole(second));
}

void require_place_for_output(const Arguments& arguments, const std::string& output) {
  require_no_input(arguments, output);
  require_writable(output);
}

void require_place_for_tables(const Arguments& arguments, const std::string& folder) {
  require_no_input(arguments, folder);
  require_writable_folder(folder);
}

}  // namespace ucsolve
