#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <random>

#include "../platform.hpp"

namespace ucsolve {
namespace {

std::atomic<bool> interrupted = false;

BOOL WINAPI note_interrupt(DWORD event) {
  if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) return FALSE;
  interrupted = true;
  return TRUE;
}

std::string narrowed(const wchar_t* wide) {
  std::string text(WideCharToMultiByte(CP_UTF8, 0, wide, -1, nullptr, 0, nullptr, nullptr), '\0');
  WideCharToMultiByte(CP_UTF8, 0, wide, -1, text.data(), static_cast<int>(text.size()), nullptr,
                      nullptr);
  text.pop_back();
  return text;
}

std::wstring widened(const std::string& text) {
  std::wstring wide(text.size(), L'\0');
  const int size = static_cast<int>(text.size());
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size));
  return wide;
}

}  // namespace

// Those of `main` have lost every letter that the user's code page lacks.
std::vector<std::string> start_program(int /*argc*/, char** /*argv*/) {
  for (std::FILE* stream : {stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  int count = 0;
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (int k = 0; k < count; ++k) words.push_back(narrowed(wide[k]));
  LocalFree(wide);
  return words;
}

// A console takes UTF-16, whatever its code page. A file or a pipe gets the bytes.
void put_text(std::FILE* stream, const std::string& text) {
  const auto handle = reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream)));
  if (DWORD mode = 0; GetConsoleMode(handle, &mode)) {
    const std::wstring wide = widened(text);
    DWORD written = 0;
    WriteConsoleW(handle, wide.data(), static_cast<DWORD>(wide.size()), &written, nullptr);
    return;
  }
  std::fputs(text.c_str(), stream);
  if (stream == stderr) std::fflush(stream);
}

const std::atomic<bool>& catch_interrupts() {
  SetConsoleCtrlHandler(note_interrupt, TRUE);
  return interrupted;
}

// Each user has a folder for temporary files of their own.
std::filesystem::path make_private_folder(const std::filesystem::path& parent) {
  const std::filesystem::path folder =
      parent / ("ucsolve-" + std::to_string(std::random_device()()));
  std::error_code ignored;
  return std::filesystem::create_directory(folder, ignored) ? folder : "";
}

std::optional<int> run_interpreter(std::vector<std::string> /*words*/,
                                   const std::filesystem::path& /*log*/) {
  return {};
}

}  // namespace ucsolve
