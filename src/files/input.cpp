// Reading a file's text, whatever it is packed and encoded in.
#include <fmt/format.h>
#include <iconv.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <system_error>

#include "files/file.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

constexpr size_t most_bytes = size_t{512} << 20;

[[noreturn]] void refuse(const fs::path& file, std::string_view cause) {
  throw InputError(fmt::format("{}: {}.", file.string(), cause));
}

[[noreturn]] void refuse_reading(const fs::path& file, int error) {
  refuse(file, "cannot be read: " + std::generic_category().message(error));
}

// zlib passes a file that is not gzipped through unchanged. Blocks are joined only at the end,
// since a string that doubles would need twice the limit to find that a file is past it.
std::string read_bytes(const fs::path& file) {
  constexpr std::string_view too_large = "it holds more than the limit of 512 MB";
  std::error_code error;
  if (fs::file_size(file, error) > most_bytes && !error) refuse(file, too_large);
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> stream(gzopen(file.c_str(), "rb"), gzclose);
  if (!stream) refuse_reading(file, errno);
  std::vector<std::string> blocks;
  std::string block(size_t{1} << 16, '\0');
  size_t size = 0;
  for (int count = 0;
       (count = gzread(stream.get(), block.data(), static_cast<unsigned>(block.size()))) > 0;) {
    if ((size += count) > most_bytes) refuse(file, too_large);
    blocks.push_back(block.substr(0, count));
  }
  int status = Z_OK;
  gzerror(stream.get(), &status);
  if (status == Z_ERRNO) refuse_reading(file, errno);
  if (status != Z_OK) refuse(file, "its gzip data is damaged or cut short");
  std::string bytes;
  bytes.reserve(size);
  for (const std::string& part : blocks) bytes += part;
  return bytes;
}

// Without a byte-order mark, the zero bytes of the opening ASCII character tell.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  if (bytes.size() < 2 || (bytes[0] == 0) == (bytes[1] == 0)) return nullptr;
  return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

// Where the first byte that is not valid UTF-8 stands, or the size.
size_t valid_utf8_size(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    const auto byte = [&](size_t offset) {
      return at + offset < text.size() ? static_cast<unsigned char>(text[at + offset]) : 0;
    };
    const int lead = byte(0);
    const int length = lead < 0x80   ? 1
                       : lead < 0xC2 ? 0
                       : lead < 0xE0 ? 2
                       : lead < 0xF0 ? 3
                       : lead < 0xF5 ? 4
                                     : 0;
    if (length == 0) return at;
    for (int k = 1; k < length; ++k) {
      // The second byte rules out overlong forms, surrogates and what lies past Unicode.
      const int least = k == 1 && lead == 0xE0 ? 0xA0 : k == 1 && lead == 0xF0 ? 0x90 : 0x80;
      const int most = k == 1 && lead == 0xED ? 0x9F : k == 1 && lead == 0xF4 ? 0x8F : 0xBF;
      if (byte(k) < least || byte(k) > most) return at;
    }
    at += length;
  }
  return text.size();
}

std::string to_utf8(const fs::path& file, std::string bytes, const std::string& encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<intptr_t>(opened) == -1)
    refuse(file,
           fmt::format("the encoding \"{}\" is not known; one that is, is windows-1250", encoding));
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::string block(size_t{1} << 16, '\0');
  char* from = bytes.data();
  for (size_t from_left = bytes.size(); from_left > 0;) {
    char* to = block.data();
    size_t to_left = block.size();
    const bool failed =
        iconv(converter.get(), &from, &from_left, &to, &to_left) == static_cast<size_t>(-1) &&
        errno != E2BIG;
    text.append(block.data(), to);
    if (failed)
      refuse(file, fmt::format("byte {} is not valid {}; save the file as UTF-8",
                               bytes.size() - from_left + 1, encoding));
  }
  if (valid_utf8_size(text) < text.size())
    refuse(file, fmt::format("it is not valid {}; save the file as UTF-8", encoding));
  return text;
}

}  // namespace

std::string read_text(const fs::path& file, std::vector<std::string>* warnings,
                      const std::string& code_page) {
  std::string bytes = read_bytes(file);
  if (bytes.starts_with("PK\3\4"))
    refuse(file,
           "this is a workbook or a zip archive. Save each sheet as CSV in a folder, or read an "
           ".xlsx with the Python package");
  if (const char* encoding = wide_encoding(bytes)) return to_utf8(file, std::move(bytes), encoding);
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  const size_t valid = valid_utf8_size(bytes);
  if (valid == bytes.size()) return bytes;
  if (code_page.empty() && warnings) {
    warnings->push_back(
        fmt::format("{}: line {} is not UTF-8, so the file is read as Windows-1252. If names look "
                    "wrong, save it as UTF-8.",
                    file.string(), 1 + std::count(bytes.data(), bytes.data() + valid, '\n')));
  }
  return to_utf8(file, std::move(bytes), code_page.empty() ? "windows-1252" : code_page);
}

}  // namespace ucsolve
