#include <fmt/format.h>

#include "io/file.hpp"
#include "io/readers.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

Case read_json_case(const std::filesystem::path& file, const std::string& text,
                    Findings& findings) {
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

}  // namespace

Case read_case(const std::filesystem::path& file, std::vector<std::string>* warnings,
               const SideTables& tables) {
  const std::string text = read_text(file);
  const bool matpower = is_matpower(text);
  if (!matpower && !(tables.load_profile.empty() && tables.unit_table.empty())) {
    throw InputError(fmt::format(
        "{}: a load profile and a unit table go only with a MATPOWER case.", file.string()));
  }
  Findings findings;
  std::vector<std::string> all_warnings;
  Case input = matpower ? read_matpower(text, tables, findings, all_warnings)
                        : read_json_case(file, text, findings);
  if (input.name.empty()) input.name = (file.extension() == ".gz" ? file.stem() : file).stem();
  // A reader that gives up leaves no periods, and has said why.
  if (input.periods > 0 || !input.units.empty()) append(findings, examine(input));
  for (std::string& warning : in_file(file, findings.warnings))
    all_warnings.push_back(std::move(warning));
  if (warnings) warnings->insert(warnings->end(), all_warnings.begin(), all_warnings.end());
  throw_faults(file, findings);
  return input;
}

}  // namespace ucsolve
