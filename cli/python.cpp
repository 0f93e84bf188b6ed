#include "python.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>

#include "commands.hpp"
#include "ucsolve/error.hpp"
#include "workbook.hpp"

namespace ucsolve {
namespace {

// The exit status, or -1. All that it prints goes to `log`.
int run_program(std::vector<std::string> words, const std::filesystem::path& log) {
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  while (error == 0 && waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) return -1;
  }
  return error == 0 && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

}  // namespace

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
  const int status = run_program(words, scratch.path() / "log");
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
