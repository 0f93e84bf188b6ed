#include "python.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <fstream>

#include "commands.hpp"
#include "platform.hpp"
#include "ucsolve/error.hpp"
#include "workbook.hpp"

namespace ucsolve {

std::vector<std::string> run_python(const std::string& module,
                                    const std::vector<std::string>& arguments,
                                    const std::string& subject, const std::string& way_out) {
  const char* chosen =
      std::getenv("UCSOLVE_PYTHON");  // NOLINT(concurrency-mt-unsafe): none is set.
  const std::string python = chosen && *chosen != 0 ? chosen : "python3";
  // A folder named ucsolve where the user stands must not be taken for the package.
  std::vector<std::string> words{
      python, "-c",
      fmt::format(
          "import sys; sys.path[:] = filter(None, sys.path); from ucsolve.{} import main; main()",
          module)};
  words.insert(words.end(), arguments.begin(), arguments.end());
  const Scratch scratch;
  const std::optional<int> status = run_interpreter(words, scratch.path() / "log");
  if (!status)
    throw InputError(
        fmt::format("{} needs the ucsolve Python package, which is not made for this system; {}.",
                    subject, way_out));
  std::ifstream log(scratch.path() / "log");
  std::vector<std::string> lines;
  for (std::string line; std::getline(log, line);) lines.push_back(line);
  if (status == 0) return lines;
  if (status == bad_input && !lines.empty()) throw InputError(lines);
  throw InputError(fmt::format(
      "{} needs the ucsolve Python package, which {} could not run{}. Install it with pip install "
      ". in the project's folder, set UCSOLVE_PYTHON to a Python that has it, or {}.",
      subject, python, lines.empty() ? "" : " (" + lines.back() + ")", way_out));
}

}  // namespace ucsolve
