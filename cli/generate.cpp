#include "ucsolve/generate.hpp"

#include <fmt/format.h>

#include "commands.hpp"
#include "common.hpp"
#include "outputs.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

std::vector<double> profile_of(const Arguments& arguments) {
  if (!arguments.profile) return {};
  const std::string& text = *arguments.profile;
  const size_t colon = text.rfind(':');
  std::error_code ignored;
  const bool is_of_drive = colon < std::filesystem::path(text).root_name().native().size();
  if (colon == std::string::npos || is_of_drive || std::filesystem::exists(text, ignored))
    return read_series(text);
  return read_series(text.substr(0, colon), text.substr(colon + 1));
}

}  // namespace

ExitStatus run_generate(const Arguments& arguments) {
  const std::filesystem::path folder = required_output(arguments, "FOLDER");
  const auto write = [&](int number, std::string_view variant, const Case& input) {
    const std::string file = (folder / fmt::format("{:02}{}.json", number, variant)).string();
    std::error_code ignored;  // The next line tells what is wrong.
    std::filesystem::create_directories(folder, ignored);
    require_place_for_output(arguments, file, Content::input_case);
    write_case(file, input);
  };
  if (arguments.files[0] == "paper") {
    if (arguments.profile || arguments.seed || arguments.count)
      throw InputError(
          "The paper's instances are fixed; --profile, --seed and --count go with a network case.");
    for (int number = 1; number <= paper_instances; ++number)
      write(number, "", paper_instance(number));
    show(stdout, fmt::format("Wrote {} instances to {}.\n", paper_instances, folder.string()));
    return success;
  }
  const Case network = load(arguments);
  const std::vector<double> profile = profile_of(arguments);
  for (int number = 1; number <= arguments.count.value_or(paper_instances); ++number) {
    const RandomLoad drawn = random_load(network, profile, arguments.seed.value_or(1), number);
    write(number, "", drawn.usual);
    write(number, "-lower", drawn.lower);
    write(number, "-higher", drawn.higher);
    show(stdout, fmt::format("{:02}: peak {:.1f} MW, after {} redraws\n", number, drawn.peak_mw,
                             drawn.redraws));
  }
  return success;
}

}  // namespace ucsolve
