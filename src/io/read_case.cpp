#include <fmt/format.h>

#include "io/readers.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {

bool require_format(const Json& root, std::string_view format) {
  if (!root["format"].is_text() || root["format"].text() != format) {
    root["format"].fault(fmt::format("must be \"{}\"", format));
    return false;
  }
  const std::optional<int> version = root["version"].whole_number(1, 1'000'000);
  if (version > 1) {
    root["version"].fault(
        fmt::format("is {}, but this ucsolve reads version 1; upgrade it", *version));
  }
  return version == 1;
}

Case read_case(const std::filesystem::path& file, std::vector<std::string>* warnings) {
  JsonFile document(file);
  const Json root = document.root();
  Case input;
  if (root["format"].present()) {
    if (!require_format(root, "ucsolve-case")) document.throw_faults();
    input = read_native(root);
  } else if (root["thermal_generators"].present() || root["time_periods"].present()) {
    input = read_pglib_uc(root);
  } else {
    root.fault(root["Parameters"].present()
                   ? "is a UnitCommitment.jl case, which this version cannot read"
                   : "is neither a native case (with \"format\": \"ucsolve-case\") nor a pglib-uc "
                     "case (with \"thermal_generators\")");
    document.throw_faults();
  }
  if (input.name.empty()) input.name = (file.extension() == ".gz" ? file.stem() : file).stem();
  document.add(examine(input));
  if (warnings) {
    for (std::string& warning : document.warnings()) warnings->push_back(std::move(warning));
  }
  document.throw_faults();
  return input;
}

}  // namespace ucsolve
