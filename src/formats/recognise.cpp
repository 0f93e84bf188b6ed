#include <fmt/format.h>

#include "files/file.hpp"
#include "formats/readers.hpp"
#include "formats/tables/folder.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

Case read_json_case(const std::filesystem::path& file, const std::string& text,
                    Findings& findings) {
  const size_t first = text.find_first_not_of(" \t\r\n");
  if (first == std::string::npos) throw_faults(file, {{"it is empty."}, {}});
  if (text[first] != '{' && text[first] != '[' &&
      (file.extension() == ".csv" || file.extension() == ".tsv"))
    throw_faults(
        file, {{"one table is no case; give the folder that holds units.csv and load.csv."}, {}});
  JsonFile document(file, text);
  const Json root = document.root();
  std::optional<Case> input;
  const bool is_ucjl = !root["format"].present() && root["Parameters"].present();
  if (root["format"].present()) {
    if (require_format(root, "ucsolve-case")) input = read_native(root);
  } else if (is_ucjl) {
    input = read_ucjl(root);
  } else if (root["thermal_generators"].present() || root["time_periods"].present()) {
    input = read_pglib_uc(root);
  } else {
    root.fault(
        R"(is neither a native case (with "format": "ucsolve-case"), nor one of pglib-uc (with "thermal_generators") or UnitCommitment.jl (with "Parameters"))");
  }
  findings = document.findings(is_ucjl);
  if (!input) throw_faults(file, findings);
  return std::move(input).value_or(Case());
}

Case examined(Case input, const std::filesystem::path& file, Findings& findings,
              std::vector<std::string>& warnings) {
  if (input.name.empty()) input.name = (file.extension() == ".gz" ? file.stem() : file).stem();
  // A reader that gives up leaves no periods, and has said why.
  if (input.periods > 0 || !input.units.empty()) append(findings, examine(input));
  for (std::string& warning : in_file(file, findings.warnings))
    warnings.push_back(std::move(warning));
  throw_faults(file, findings);
  return input;
}

Case read_any_case(const std::filesystem::path& file, std::vector<std::string>& warnings,
                   const SideTables& tables) {
  std::error_code ignored;
  const bool is_folder = std::filesystem::is_directory(file, ignored);
  const std::string text = is_folder ? "" : read_text(file, &warnings);
  Findings findings;
  if (is_matpower(text))
    return examined(read_matpower(text, tables, findings, warnings), file, findings, warnings);
  if (!tables.load_profile.empty() || !tables.unit_table.empty())
    throw InputError(fmt::format(
        "{}: a load profile and a unit table go only with a MATPOWER case.", file.string()));
  return is_folder ? read_case_folder(file, warnings) : parse_case(text, file, &warnings);
}

}  // namespace

Case parse_case(const std::string& json, const std::string& source,
                std::vector<std::string>* warnings) {
  Findings findings;
  std::vector<std::string> unheard;
  return examined(read_json_case(source, json, findings), source, findings,
                  warnings ? *warnings : unheard);
}

Case read_case(const std::filesystem::path& file, std::vector<std::string>* warnings,
               const SideTables& tables) {
  std::vector<std::string> unheard;
  try {
    return read_any_case(file, warnings ? *warnings : unheard, tables);
  } catch (const std::bad_alloc&) {
    throw InputError(fmt::format("{}: there is not enough memory to read it.", file.string()));
  }
}

}  // namespace ucsolve
