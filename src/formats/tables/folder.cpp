#include "formats/tables/folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "files/json_writer.hpp"
#include "formats/readers.hpp"
#include "formats/tables/columns.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

// The cells that the case file has a key for.
void add_fields(JsonObject& object, const TableRecord& thing, const Kind& kind) {
  for (const auto& [key, text] : thing.texts) {
    if (kind.find(key) && kind.find(key)->is_field) object.text(key, text);
  }
  for (const auto& [key, values] : thing.numbers) {
    const ColumnSpec* column = kind.find(key);
    if (column && key != "periods" &&
        (column->is_field || key.starts_with("final_") || key == "reserve_mw"))
      object.add(key, series_json(values));
  }
}

std::string native_text(const TableCase& tables, Findings& findings) {
  JsonObject root;
  root.number("periods", tables.periods);
  add_fields(root, tables.system, kind_of("settings"));
  if (tables.system.has("load_mw")) root.list("load_mw", tables.system.numbers.at("load_mw"));
  std::vector<std::string> outages;
  for (const Kind& kind : all_kinds()) {
    if (!tables.things.contains(kind.key)) continue;
    const std::vector<TableRecord>& things = tables.things.at(kind.key);
    if (static_cast<double>(things.size()) * tables.periods > most_unit_periods) {
      record(findings.faults, fmt::format("{}: {} {} times {} periods are past the limit of {}.",
                                          things.back().place, things.size(), kind.key,
                                          tables.periods, most_unit_periods));
      continue;
    }
    std::vector<std::string> items;
    for (const TableRecord& thing : things) {
      JsonObject object;
      if (kind.key != "units") add_fields(object.text("name", thing.name), thing, kind);
      items.push_back(kind.key == "units" ? unit_json(thing, tables.periods, findings)
                                          : object.str());
      if (thing.at("outage") == 1) outages.push_back(json_string(thing.name));
    }
    root.add(std::string(kind.key), json_list(items));
  }
  return root.add("outages", json_list(outages)).str();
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

}  // namespace

std::string series_json(const std::vector<double>& values) {
  return values.size() == 1 ? json_number(values.front()) : json_list(values);
}

Case read_case_folder(Inquiry& inquiry) {
  const TableCase tables = read_tables(inquiry);
  if (inquiry.has_faults()) return {};
  const std::string text = native_text(tables, inquiry.findings);
  if (inquiry.has_faults()) return {};
  JsonFile document(inquiry.folder, text);
  Case input = read_native(document.root());
  Findings native = document.findings();
  if (input.periods > 0) append(native, examine(input));
  const Places places(tables, inquiry.folder);
  for (const std::string& fault : native.faults) inquiry.fault(places.placed(fault));
  for (const std::string& warning : native.warnings)
    record(inquiry.findings.warnings, places.placed(warning));
  return input;
}

Case read_case_folder(const std::filesystem::path& folder, std::vector<std::string>& warnings) {
  Inquiry inquiry(folder);
  Case input = read_case_folder(inquiry);
  for (std::string& warning : inquiry.warnings()) warnings.push_back(std::move(warning));
  if (inquiry.has_faults()) throw InputError(listed(inquiry.findings.faults));
  std::error_code ignored;
  if (input.name.empty()) input.name = std::filesystem::canonical(folder, ignored).filename();
  return input;
}

}  // namespace ucsolve
