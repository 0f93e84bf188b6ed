// What the program needs from the operating system. platform/ has one file a system.
#pragma once

#include <atomic>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace ucsolve {

/// Makes the standard streams ready, and returns the words of the command line. These, like every
/// string that names a file, are UTF-8 on Windows.
std::vector<std::string> start_program(int argc, char** argv);

/// Writes UTF-8.
void put_text(std::FILE* stream, const std::string& text);

/// From now on, Ctrl-C and its kin only set this flag.
const std::atomic<bool>& catch_interrupts();

/// A new folder in `parent`, the system's folder for temporary files. Empty if none can be made.
std::filesystem::path make_private_folder(const std::filesystem::path& parent);

/// Runs a Python, and returns its exit status, or -1. All that it prints goes to `log`. Nothing on
/// a system for which the Python package is not made.
std::optional<int> run_interpreter(std::vector<std::string> words,
                                   const std::filesystem::path& log);

/// The words as C takes them, with a null at the end.
inline std::vector<char*> as_argv(std::vector<std::string>& words) {
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  return argv;
}

}  // namespace ucsolve
