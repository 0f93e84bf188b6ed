#include "io/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <atomic>
#include <cerrno>
#include <memory>
#include <system_error>

#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

constexpr size_t most_bytes = size_t{512} << 20;

[[noreturn]] void refuse(const fs::path& file, std::string_view cause) {
  throw InputError(fmt::format("{}: {}.", file.string(), cause));
}

[[noreturn]] void refuse(const fs::path& file, std::string_view action, int error) {
  refuse(file, fmt::format("cannot be {}: {}", action, std::generic_category().message(error)));
}

// zlib passes a file that is not gzipped through unchanged.
std::string read_bytes(const fs::path& file) {
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> stream(gzopen(file.c_str(), "rb"), gzclose);
  if (!stream) refuse(file, "read", errno);
  std::string bytes;
  std::string block(size_t{1} << 16, '\0');
  int count = 0;
  while ((count = gzread(stream.get(), block.data(), static_cast<unsigned>(block.size()))) > 0) {
    if (bytes.size() + count > most_bytes) refuse(file, "it holds more than the limit of 512 MB");
    bytes.append(block, 0, count);
  }
  int status = Z_OK;
  gzerror(stream.get(), &status);
  if (status == Z_ERRNO) refuse(file, "read", errno);
  if (status != Z_OK) refuse(file, "its gzip data is damaged or cut short");
  return bytes;
}

// Without a byte-order mark, the zero bytes of the opening ASCII character tell.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  if (bytes.size() < 2 || (bytes[0] == 0) == (bytes[1] == 0)) return nullptr;
  return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

std::string to_utf8(const fs::path& file, std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) refuse(file, "decoded", errno);
  std::string text(bytes.size() * 2, '\0');
  char* from = bytes.data();
  char* to = text.data();
  size_t from_left = bytes.size();
  size_t to_left = text.size();
  iconv(converter, &from, &from_left, &to, &to_left);
  iconv_close(converter);
  if (from_left > 0) {
    refuse(file, fmt::format("byte {} is not valid {}; save the file as UTF-8",
                             bytes.size() - from_left + 1, encoding));
  }
  text.resize(text.size() - to_left);
  return text;
}

// Returns errno, or 0.
int write_and_close(int descriptor, std::string_view text, bool to_disk) {
  int error = 0;
  while (error == 0 && !text.empty()) {
    const ssize_t count = write(descriptor, text.data(), text.size());
    if (count >= 0) text.remove_prefix(count);
    if (count < 0 && errno != EINTR) error = errno;
  }
  if (error == 0 && to_disk && fsync(descriptor) != 0) error = errno;
  if (close(descriptor) != 0 && error == 0) error = errno;
  return error;
}

// A device or a pipe, such as /dev/stdout, is written to and never replaced.
bool is_stream(const fs::path& file) {
  std::error_code ignored;
  return fs::is_other(fs::status(file, ignored));
}

// The file behind any symbolic links.
fs::path destination(const fs::path& file) {
  std::error_code error;
  fs::path target = fs::absolute(file, error);
  if (!error) target = fs::weakly_canonical(target, error);
  if (error) refuse(file, "written", error.value());
  return target;
}

}  // namespace

std::string read_text(const fs::path& file) {
  std::string bytes = read_bytes(file);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  const char* encoding = wide_encoding(bytes);
  return encoding ? to_utf8(file, std::move(bytes), encoding) : bytes;
}

void require_writable(const fs::path& file) {
  if (is_stream(file)) return;
  const fs::path target = destination(file);
  std::error_code ignored;
  if (fs::is_directory(target, ignored)) refuse(file, "written", EISDIR);
  if (access((target.parent_path() / ".").c_str(), W_OK) != 0) refuse(file, "written", errno);
}

void write_text(const fs::path& file, std::string_view text) {
  if (is_stream(file)) {
    const int descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC);
    const int error = descriptor < 0 ? errno : write_and_close(descriptor, text, false);
    if (error != 0) refuse(file, "written", error);
    return;
  }
  static std::atomic<int> drafts = 0;
  const fs::path target = destination(file);
  const fs::path draft =
      target.parent_path() / fmt::format(".ucsolve-{}-{}.tmp", getpid(), ++drafts);
  const int descriptor = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) refuse(file, "written", errno);
  struct stat earlier {};
  if (stat(target.c_str(), &earlier) == 0) fchmod(descriptor, earlier.st_mode & 0777);
  int error = write_and_close(descriptor, text, true);
  if (error == 0 && rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) {
    unlink(draft.c_str());
    refuse(file, "written", error);
  }
}

}  // namespace ucsolve
