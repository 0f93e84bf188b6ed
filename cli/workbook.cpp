#include "workbook.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <vector>

#include "commands.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

namespace fs = std::filesystem;

// A folder named ucsolve where the user stands must not be taken for the package.
constexpr const char* sheets_script =
    "import sys; sys.path[:] = filter(None, sys.path); from ucsolve._sheets import main; main()";

// The folder of the unpacked workbook, and its file.
std::pair<std::string, std::string>& unpacked() {
  static std::pair<std::string, std::string> names;
  return names;
}

// The exit status, or -1. All that it prints goes to `log`.
int run_program(std::vector<std::string> words, const fs::path& log) {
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

void run_sheets(const char* action, const fs::path& file, const fs::path& folder = {}) {
  const char* chosen =
      std::getenv("UCSOLVE_PYTHON");  // NOLINT(concurrency-mt-unsafe): none is set.
  const std::string python = chosen && *chosen != 0 ? chosen : "python3";
  const Scratch scratch;
  const int status =
      run_program({python, "-c", sheets_script, action, file, folder}, scratch.path() / "log");
  if (status == 0) return;
  std::ifstream log(scratch.path() / "log");
  std::vector<std::string> lines;
  for (std::string line; std::getline(log, line);) lines.push_back(line);
  if (status == bad_input && !lines.empty()) throw InputError(lines);
  throw InputError(fmt::format(
      "{}: a workbook needs the ucsolve Python package, which {} could not run{}. Install it with "
      "pip install . in the project's folder, set UCSOLVE_PYTHON to a Python that has it, or use a "
      "folder of CSV tables.",
      file.string(), python, lines.empty() ? "" : " (" + lines.back() + ")"));
}

}  // namespace

std::string ending_of(const fs::path& file) {
  std::string ending = file.extension();
  std::transform(ending.begin(), ending.end(), ending.begin(),
                 [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
  return ending;
}

Scratch::Scratch() {
  std::error_code error;
  std::string name = fs::temp_directory_path(error) / "ucsolve-XXXXXX";
  if (error || !mkdtemp(name.data()))
    throw InputError(
        "A workbook needs a folder for temporary files; set TMPDIR to one that can be written.");
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path unpack_workbook(const fs::path& file, const Scratch& scratch) {
  fs::path folder = scratch.path() / file.stem();
  run_sheets("unpack", file, folder);
  unpacked() = {folder, file};
  return folder;
}

std::string with_sheet_names(std::string text) {
  const auto& [folder, file] = unpacked();
  for (size_t at = 0; !folder.empty() && (at = text.find(folder, at)) != std::string::npos;) {
    const size_t end = at + folder.size();
    const size_t dot = text.find(".csv", end);
    const bool is_table = text[end] == '/' && dot < text.find('\n', end);
    const std::string name =
        is_table ? file + ", sheet " + text.substr(end + 1, dot - end - 1) : file;
    text.replace(at, (is_table ? dot + 4 : end) - at, name);
    at += name.size();
  }
  return text;
}

void require_place_for_workbook(const fs::path& file, bool is_result) {
  require_writable(file);
  run_sheets(is_result ? "room-for-result" : "room-for-case", file);
}

void write_tables(const fs::path& place, const std::function<void(const fs::path&)>& write) {
  if (!is_workbook(place)) return write(place);
  const Scratch scratch;
  write(scratch.path() / "tables");
  run_sheets("pack", place, scratch.path() / "tables");
}

}  // namespace ucsolve
