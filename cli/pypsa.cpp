#include "pypsa.hpp"

#include "common.hpp"
#include "python.hpp"

namespace ucsolve {

bool is_pypsa_network(const std::filesystem::path& place) {
  std::error_code ignored;
  if (!std::filesystem::is_directory(place, ignored)) return ending_of(place) == ".nc";
  const auto has = [&](const char* file) { return std::filesystem::exists(place / file, ignored); };
  return has("buses.csv") && has("snapshots.csv") && !has("columns.csv");
}

std::filesystem::path convert_pypsa_network(const std::filesystem::path& place,
                                            const Scratch& scratch) {
  std::filesystem::path file = scratch.path() / "network.json";
  show_warnings(run_python("_network_files", {place.string(), file.string()},
                           place.string() + ": a PyPSA network",
                           "write its case there with ucsolve.pypsa.to_case(n).write(FILE)"));
  name_in_messages(file, place);
  return file;
}

}  // namespace ucsolve
