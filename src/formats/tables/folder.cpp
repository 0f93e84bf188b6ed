#include "formats/tables/folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "files/json_writer.hpp"
#include "formats/readers.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

std::string thing_json(const TableRecord& thing) {
  JsonObject object;
  object.text("name", thing.name);
  for (const auto& [key, text] : thing.texts) {
    if (key != "area") object.text(key, text);
  }
  for (const auto& [key, values] : thing.numbers) {
    if (key != "outage") object.add(key, series_json(values));
  }
  return object.str();
}

// What a table may hold that a case has no place for.
void leave_out_extras(TableCase& tables, const std::filesystem::path& folder, Findings& findings) {
  // Wind, water and sun stand among RTS-GMLC's units. As units, they would be free and never fail.
  const auto burns_nothing = [](const TableRecord& unit) {
    return unit.has("hr_avg_0") && unit.at("fuel_price") == 0;
  };
  std::vector<TableRecord>& units = tables.things["units"];
  if (const auto first = std::find_if(units.begin(), units.end(), burns_nothing);
      first != units.end()) {
    const std::string place = fmt::format("{} ({})", first->place, first->name);
    record(findings.warnings,
           fmt::format("{}: it has a heat rate curve but no fuel cost, and no table gives its "
                       "output. Such rows are left out: {} in all.",
                       place, std::erase_if(units, burns_nothing)));
  }
  size_t located = 0;
  for (auto& [kind, things] : tables.things) {
    for (TableRecord& thing : things)
      located += tables.things.at("buses").empty() ? thing.texts.erase("bus") : 0;
  }
  if (located > 0)
    record(findings.warnings,
           fmt::format("{}: there is no table of buses or lines, so the column bus is ignored.",
                       folder.string()));
}

// The native reader's messages begin with a thing, such as: unit "Coal 2". Here its row takes that
// place.
class Places {
 public:
  Places(const TableCase& tables, const std::filesystem::path& folder)
      : folder_(folder.string()), load_(tables.system.place) {
    for (const auto& [kind, things] : tables.things) {
      for (const TableRecord& thing : things)
        places_[fmt::format("{} \"{}", kind_of(kind).thing, thing.name)] =
            fmt::format("{} ({}): ", thing.place, thing.name);
    }
  }

  std::string placed(const std::string& message) const {
    for (size_t end = message.find("\": "); end != std::string::npos;
         end = message.find("\": ", end + 1)) {
      const std::string thing = message.substr(0, end);
      // A count gives names such as Coal-2.
      for (const std::string& name : {thing, thing.substr(0, thing.rfind('-'))}) {
        if (const auto place = places_.find(name); place != places_.end())
          return place->second + message.substr(end + 3);
      }
    }
    return fmt::format("{}: {}", message.starts_with("load_mw") ? load_ : folder_, message);
  }

 private:
  std::string folder_;
  std::string load_;
  std::unordered_map<std::string, std::string> places_;
};

Case case_of(const std::filesystem::path& folder, Findings& findings) {
  TableCase tables = read_tables(folder, findings);
  if (!findings.faults.empty()) return {};
  leave_out_extras(tables, folder, findings);
  const std::string text = native_text(tables, findings);
  if (!findings.faults.empty()) return {};
  JsonFile document(folder, text);
  Case input = read_native(document.root());
  Findings native = document.findings();
  if (input.periods > 0) append(native, examine(input));
  const Places places(tables, folder);
  for (const std::string& fault : native.faults) findings.faults.push_back(places.placed(fault));
  for (const std::string& warning : native.warnings)
    findings.warnings.push_back(places.placed(warning));
  return input;
}

}  // namespace

std::string series_json(const std::vector<double>& values) {
  return values.size() == 1 ? json_number(values.front()) : json_list(values);
}

std::string native_text(const TableCase& tables, Findings& findings) {
  JsonObject root;
  root.number("periods", tables.periods);
  if (tables.system.has("name")) root.text("name", tables.system.texts.at("name"));
  for (const auto& [key, values] : tables.system.numbers)
    root.add(key, key == "load_mw" ? json_list(values) : series_json(values));
  std::vector<std::string> outages;
  for (const auto& [kind, things] : tables.things) {
    if (static_cast<double>(things.size()) * tables.periods > most_unit_periods) {
      record(findings.faults, fmt::format("{}: {} {} times {} periods are past the limit of {}.",
                                          things.back().place, things.size(), kind, tables.periods,
                                          most_unit_periods));
      continue;
    }
    std::vector<std::string> items;
    for (const TableRecord& thing : things) {
      items.push_back(kind == "units" ? unit_json(thing, tables.periods, findings)
                                      : thing_json(thing));
      if (thing.at("outage") == 1) outages.push_back(json_string(thing.name));
    }
    root.add(std::string(kind), json_list(items));
  }
  return root.add("outages", json_list(outages)).str();
}

Case read_case_folder(const std::filesystem::path& folder, std::vector<std::string>& warnings) {
  Findings findings;
  Case input = case_of(folder, findings);
  for (std::string& warning : listed(findings.warnings)) warnings.push_back(std::move(warning));
  if (!findings.faults.empty()) throw InputError(listed(findings.faults));
  std::error_code ignored;
  if (input.name.empty()) input.name = std::filesystem::canonical(folder, ignored).filename();
  return input;
}

}  // namespace ucsolve
