// The native case format, versions 1 and 2. Its keys are in case/fields.hpp.
#include <algorithm>
#include <functional>

#include "case/fields.hpp"
#include "files/file.hpp"
#include "files/json.hpp"
#include "files/json_writer.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

using Members = std::vector<std::pair<std::string, std::string>>;

std::string object_of(const Members& members, JsonObject object) {
  for (const auto& [key, text] : members) object.add(key, text);
  return object.str();
}

// One value if it serves for every period, else a list.
std::string one_or_all(const std::vector<std::string>& values) {
  return std::adjacent_find(values.begin(), values.end(), std::not_equal_to<>()) == values.end()
             ? values.front()
             : json_list(values);
}

// A key at its default is left out, but for those that scripts have always found in a file.
bool is_always_written(const FieldSpec& field) {
  const bool of_store = field.key == "initial_level_mwh" || field.key == "simultaneous";
  return field.absent.is_required() || field.key == "name" || field.key == "period_minutes" ||
         of_store ||
         (field.version == 1 && field.type.is_series() && field.absent.always_has_value());
}

class CaseWriter {
 public:
  int version = 1;  ///< The lowest that has all the keys written so far.

  template <class Thing>
  Members members_of(const Thing& thing) {
    Members members;
    each_field<Thing>([&](const auto& field) {
      if constexpr (requires {
                      requires std::is_same_v<decltype(field.member), decltype(&Thing::by_period)>;
                    }) {
        add_periods(members, thing);
      } else {
        add(members, field, json(field, thing.*field.member), json(field, Thing().*field.member));
      }
    });
    // The long values come last. Journals and batches know a case by its text, so the order stays.
    std::stable_partition(members.begin(), members.end(), [](const auto& member) {
      return member.first != "cost" && member.first != "initial";
    });
    return members;
  }

 private:
  void add(Members& members, const FieldSpec& field, std::string text, const std::string& usual) {
    if (!is_always_written(field) && (text == usual || text == json_number(field.absent.value)))
      return;
    version = std::max(version, field.version);
    members.emplace_back(field.key, std::move(text));
  }

  template <class Period>
  void add_periods(Members& members, const std::vector<Period>& periods,
                   std::string_view kept = "") {
    each_field<Period>([&](const auto& field) {
      add(members, field, one_or_all(each(field, periods, field.member)),
          field.key == kept ? "" : json(field, Period().*field.member));
    });
  }

  void add_periods(Members& members, const Storage& store) {
    add_periods(members, store.by_period);
  }

  void add_periods(Members& members, const Unit& unit) {
    const std::vector<UnitPeriod> periods =
        unit.by_period.empty() ? std::vector{usual_period(unit)} : unit.by_period;
    add_periods(members, periods,
                begins_above_max(unit.initial, periods.front()) ? "shutdown_limit_mw" : "");
  }

  template <class Item, class Part = std::identity>
  std::vector<std::string> each(const FieldSpec& field, const std::vector<Item>& items,
                                Part part = {}) {
    std::vector<std::string> texts;
    texts.reserve(items.size());
    for (const Item& item : items) texts.push_back(json(field, std::invoke(part, item)));
    return texts;
  }

  // One function for each type of member.
  using Spec = const FieldSpec&;
  static std::string json(Spec, int value) { return json_number(value); }
  static std::string json(Spec, double value) { return json_number(value); }
  static std::string json(Spec, bool value) { return value ? "true" : "false"; }
  static std::string json(Spec, const std::string& text) { return json_string(text); }
  static std::string json(Spec, const CostPoint& point) {
    return json_list(std::vector{point.mw, point.cost_per_h});
  }

  static std::string json(Spec, const StartupCost& tier) {
    return JsonObject().number("after_h", tier.after_h).number("cost", tier.cost).str();
  }

  static std::string json(Spec field, const Initial& initial) {
    if (initial.state == InitialState::free) return json_string("free");
    JsonObject object;
    object.add("on", json(field, initial.state == InitialState::on)).number("hours", initial.hours);
    if (initial.reserve_mw > 0) object.number("reserve_mw", initial.reserve_mw);
    if (initial.state == InitialState::on) return object.number("mw", initial.mw).str();
    if (initial.startup_limit_mw) object.number("startup_limit_mw", initial.startup_limit_mw);
    return object.str();
  }

  template <Record Thing>
  std::string json(Spec, const Thing& thing) {
    return object_of(members_of(thing), JsonObject().text("name", thing.name));
  }

  template <class Value>
  std::string json(Spec field, const std::optional<Value>& value) {
    return value ? json(field, *value) : "null";
  }

  template <class Item>
  std::string json(Spec field, const std::vector<Item>& items) {
    const std::vector<std::string> texts = each(field, items);
    if (std::is_same_v<Item, CostPoint>) return JsonObject().add("points", json_list(texts)).str();
    if (field.type.is_series() &&
        std::all_of(texts.begin(), texts.end(), [](const auto& text) { return text == "null"; }))
      return "null";
    if (field.type.form == Form::series && field.key != "load_mw") return one_or_all(texts);
    return json_list(texts, Record<Item> || field.key == "outages");
  }

  std::string json(Spec field, const std::vector<StartupCost>& tiers) {
    return tiers.size() > 1 ? json_list(each(field, tiers))
                            : json_number(tiers.empty() ? 0 : tiers[0].cost);
  }
};

}  // namespace

std::string case_json(const Case& input) {
  validate(input);
  CaseWriter writer;
  const Members members = writer.members_of(input);
  return object_of(members,
                   JsonObject(1).text("format", "ucsolve-case").number("version", writer.version)) +
         "\n";
}

void write_case(const std::filesystem::path& file, const Case& input) {
  write_text(file, case_json(input));
}

}  // namespace ucsolve
