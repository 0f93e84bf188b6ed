// Which way a reserve is held, and by which units.
#include <fmt/format.h>

#include <algorithm>

#include "formats/tables/stages.hpp"
#include "formats/tables/topics.hpp"

namespace ucsolve {
namespace {

// A list such as (1,2,3), or Coal|Gas. An empty one takes all.
bool is_among(const std::string& list, const std::string& item) {
  const std::vector<std::string> items = split_at(list, "(),;|");
  return items.empty() || std::any_of(items.begin(), items.end(), [&](const std::string& each) {
           return folded(each) == folded(item);
         });
}

void require_upward(const InputTables& tables, const TableRecord& reserve, Inquiry& inquiry) {
  const std::string direction = reserve.text("direction");
  if (direction.empty() ? !is_called_downward(reserve.name)
                        : has_words(direction, "up|upward|raise|pos"))
    return;
  const GuideLine without = line_for_thing(tables, "reserves", reserve, "ignore");
  if (without.file.empty()) return;
  inquiry.doubt(
      {without.file,
       "",
       fmt::format("\"{}\" looks like a downward reserve, which the model cannot hold. It "
                   "could be left out, or be held upwards.",
                   excerpt(reserve.name)),
       {without, {without.file, without.column, "direction", "", "up"}}});
}

void list_each_units_reserves(TableCase& records, Inquiry& inquiry) {
  const std::vector<TableRecord>& reserves = records.things["reserves"];
  std::map<std::string, std::string> area_of;
  for (const TableRecord& bus : records.things["buses"]) area_of[bus.name] = bus.text("area");
  std::set<std::string> offered;
  for (TableRecord& unit : records.things["units"]) {
    std::vector<std::string> names;
    for (const TableRecord& reserve : reserves) {
      if ((area_of.empty() || is_among(reserve.text("areas"), area_of[unit.text("bus")])) &&
          is_among(reserve.text("kinds"), unit.text("kind")))
        names.push_back(reserve.name);
    }
    offered.insert(names.begin(), names.end());
    if (records.system.has("reserve_mw")) names.emplace_back("spinning");
    unit.texts.try_emplace("reserves", reserves_cell(names));
  }
  for (const TableRecord& reserve : reserves) {
    if (!offered.contains(reserve.name))
      inquiry.fault(fmt::format("{} ({}): no unit is of its kinds and in its areas.", reserve.place,
                                reserve.name));
  }
}

}  // namespace

bool is_called_downward(const std::string& name) {
  return has_words(name, "down|dn|dw|lower|neg|footroom");
}

void settle_reserves(const InputTables& tables, TableCase& records, Inquiry& inquiry) {
  std::vector<TableRecord>& reserves = records.things["reserves"];
  for (TableRecord& reserve : reserves) {
    require_upward(tables, reserve, inquiry);
    if (has_words(reserve.name, "nonspin|offline|standing") && !inquiry.is_own_writing)
      inquiry.gather(Weight::harmful,
                     "only units that are on can give these reserves, whatever their names say", "",
                     reserve.name);
    if (!reserve.relative.contains("mw")) continue;
    std::vector<double> mw = total_load_of(records);
    for (int t = 0; t < records.periods; ++t) mw[t] *= reserve.at("mw", t);
    reserve.numbers["mw"] = std::move(mw);
  }
  if (std::any_of(reserves.begin(), reserves.end(), [](const TableRecord& reserve) {
        return reserve.has("areas") || reserve.has("kinds");
      }))
    list_each_units_reserves(records, inquiry);
}

}  // namespace ucsolve
