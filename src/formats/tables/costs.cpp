// Brings the many ways to state a unit's costs to one: each part once, and none missing.
#include <fmt/format.h>

#include <algorithm>

#include "formats/tables/stages.hpp"

namespace ucsolve {
namespace {

constexpr double mmbtu_in_a_mwh = 3.412141633127942;

class CostSettler {
 public:
  CostSettler(const InputTables& tables, TableCase& records, Inquiry& inquiry)
      : tables_(tables), records_(records), units_(records.things["units"]), inquiry_(inquiry) {}

  void run() {
    for (TableRecord& unit : units_) {
      if (!unit.has("heat_rate") && unit.at("efficiency") > 0)
        unit.numbers["heat_rate"] = {mmbtu_in_a_mwh / unit.at("efficiency")};
      // A heat rate that the cost does not need still says what the unit burns.
      if (unit.has("heat_rate")) unit.numbers["burn_rate"] = unit.numbers.at("heat_rate");
      if (unit.has("fuel_cost_per_mwh")) unit.numbers.erase("heat_rate");
      look_up_price(unit);
    }
    leave_out_fuelless();
    choose_between_statements();
    for (TableRecord& unit : units_) require_price(unit);
    require_more_than_vom();
    settle_starts();
  }

 private:
  std::pair<const InputTable*, const TableColumn*> column(std::string_view key) const {
    return find_column(tables_, "units", key);
  }

  void look_up_price(TableRecord& unit) {
    const std::string name = folded(unit.text(unit.has("fuel") ? "fuel" : "kind"));
    for (const TableRecord& fuel : records_.things["fuels"]) {
      for (const char* key : {"fuel_price", "co2_per_fuel"}) {
        if (folded(fuel.name) == name && fuel.has(key))
          unit.numbers.try_emplace(key, fuel.numbers.at(key));
      }
    }
    if (name == "none" && unit.has("heat_rate")) unit.numbers.try_emplace("fuel_price", 1, 0.0);
  }

  // Wind, water and sun stand among RTS-GMLC's units. As units, they would be free and never fail.
  void leave_out_fuelless() {
    std::erase_if(units_, [&](const TableRecord& unit) {
      const bool burns_nothing = unit.has("hr_avg_0") && unit.at("fuel_price") == 0;
      if (burns_nothing)
        inquiry_.gather(Weight::harmful,
                        "these units are left out, since they have a heat rate curve but no fuel "
                        "cost, and no table gives their output",
                        column("hr_avg_0").first ? column("hr_avg_0").first->file : "", unit.name);
      if (burns_nothing) records_.left_out.push_back({unit.name});
      return burns_nothing;
    });
  }

  static double fuel_part(const TableRecord& unit) {
    return unit.or_zero("heat_rate") * unit.or_zero("fuel_price") +
           unit.or_zero("fuel_cost_per_mwh");
  }

  // A cost per MWh beside fuel and O&M is their sum, or one more part.
  void choose_between_statements() {
    const auto [table, linear] = column("cost_linear");
    size_t twice = 0;
    size_t equal = 0;
    size_t below_fuel = 0;
    bool has_fuel = false;
    for (const TableRecord& unit : units_) {
      const double parts = fuel_part(unit) + unit.or_zero("vom");
      if (unit.or_zero("cost_linear") == 0 || parts == 0) continue;
      const auto is_near = [&](double sum) {
        return std::abs(unit.at("cost_linear") - sum) <= 0.01 * sum;
      };
      ++twice;
      equal += is_near(parts) || is_near(parts + unit.or_zero("extra_cost_per_mwh")) ? 1 : 0;
      below_fuel += unit.at("cost_linear") < 0.5 * fuel_part(unit) ? 1 : 0;
      has_fuel = has_fuel || fuel_part(unit) != 0;
    }
    if (twice == 0 || !linear) return;
    const std::string header = table->sheet.label(linear->at);
    const auto [vom_table, vom] = column("vom");
    const bool is_whole = linear->teller == Teller::user
                              ? has_fuel || !vom || vom->teller != Teller::user
                              : equal == twice && has_fuel;
    if (is_whole) {
      for (TableRecord& unit : units_) {
        if (unit.or_zero("cost_linear") == 0) continue;
        for (const char* part : {"heat_rate", "fuel_cost_per_mwh", "vom"}) unit.numbers.erase(part);
      }
      inquiry_.warn(
          Weight::assumed, table->file,
          fmt::format("\"{}\" is the whole cost of a MWh, so fuel and O&M are not added to it.",
                      excerpt(header)));
    } else if (below_fuel == twice || (!has_fuel && linear->is_certain())) {
      inquiry_.warn(Weight::assumed, table->file,
                    fmt::format("\"{}\" is added to the cost of {}.", excerpt(header),
                                has_fuel ? "fuel" : "O&M"));
    } else {
      inquiry_.ask(table->question(
          linear->at,
          "stands beside costs of fuel or O&M. It could be the whole cost of a MWh, or be added to "
          "them, or be left out.",
          {table->line(linear->at, "cost_linear", linear->measure.name),
           table->line(linear->at, "extra_cost_per_mwh", linear->measure.name),
           table->line(linear->at, "ignore")}));
    }
  }

  // Fuel that is burnt needs a price, and a price needs an amount, unless the cost is given whole.
  void require_price(TableRecord& unit) {
    const bool is_whole = unit.has("cost_linear") || unit.has("mw_1");
    const bool burns = unit.or_zero("heat_rate") != 0 || unit.has("hr_avg_0");
    const bool burns_to_start =
        unit.or_zero("start_fuel") != 0 || unit.or_zero("start_heat_cold") != 0;
    if (burns && is_whole && (!unit.has("fuel_price") || unit.has("mw_1"))) {
      unit.numbers.erase("heat_rate");
    } else if ((burns || burns_to_start) && !unit.has("fuel_price")) {
      ask_for_price(unit);
    } else if (!burns && !is_whole && !unit.has("heat_rate") && !unit.has("fuel_cost_per_mwh") &&
               unit.or_zero("fuel_price") != 0) {
      const auto [table, price] = column("fuel_price");
      if (price && !column("heat_rate").second && asked_.insert("heat_rate").second) {
        inquiry_.ask(table->question(
            price->at, "has no heat rate beside it. It could be the fuel cost of a MWh of output.",
            {table->line(price->at, "fuel_cost_per_mwh", "$/MWh"),
             {"", "", "heat_rate", "MMBtu/MWh", "NUMBER"}}));
      } else if (!asked_.contains("heat_rate")) {
        inquiry_.fault(fmt::format("{} ({}): its fuel has a price, but it has no heat rate.",
                                   unit.place, unit.name));
      }
    }
  }

  void ask_for_price(const TableRecord& unit) {
    const char* key = unit.has("fuel") ? "fuel" : "kind";
    const auto [table, names] = column(key);
    if (!asked_.insert(unit.has(key) ? unit.text(key) : "").second) return;
    GuideLine line = line_for_thing(tables_, "units", unit, "fuel_price",
                                    unit.has("efficiency") ? "$/MWh of fuel" : "$/MMBtu", "PRICE");
    if (names && unit.has(key)) line.column = table->sheet.label(names->at) + "=" + unit.text(key);
    if (!unit.has(key) && !column("fuel_price").second) line.column.clear();
    inquiry_.ask(
        {line.file,
         "",
         fmt::format("\"{}\" burns {}, but nothing gives its fuel_price. Add a table "
                     "fuels.csv with the columns fuel and fuel_price, or put a number for PRICE.",
                     excerpt(unit.name),
                     unit.has(key) ? fmt::format("\"{}\"", excerpt(unit.text(key))) : "fuel"),
         {line}});
  }

  void require_more_than_vom() {
    const auto [table, vom] = column("vom");
    const auto has_more = [](const TableRecord& unit) {
      return unit.has("cost_linear") || unit.has("heat_rate") || unit.has("hr_avg_0") ||
             unit.has("fuel_cost_per_mwh") || unit.has("mw_1") || unit.has("extra_cost_per_mwh");
    };
    if (!vom || units_.empty() || inquiry_.has_faults() ||
        std::any_of(units_.begin(), units_.end(), has_more))
      return;
    const std::vector<ColumnAccount>& accounts = inquiry_.accounts[table->file];
    const bool has_signs = column("fuel").second || std::any_of(accounts.begin(), accounts.end(),
                                                                [](const ColumnAccount& account) {
                                                                  return account.means == "?";
                                                                });
    const Question question = table->question(
        vom->at,
        "is the only cost of a MWh, so fuel costs nothing. It could be the whole cost, or "
        "another column could give the fuel's.",
        {table->line(vom->at, "cost_linear", vom->measure.name),
         {"", "COLUMN", "fuel_cost_per_mwh"}});
    has_signs ? inquiry_.ask(question) : inquiry_.warn(Weight::harmful, table->file, question.text);
  }

  // Textbooks count a unit as hot until it has been off for min_down_h and its cold start hours.
  void settle_starts() {
    bool is_textbook = false;
    for (TableRecord& unit : units_) {
      const double hot =
          unit.has("hot_start_cost") ? unit.at("hot_start_cost") : unit.at("startup_cost");
      for (const std::string warmth : {"warm", "cold"}) {
        const std::string key = "start_time_" + warmth + "_h";
        const double cost = unit.at(warmth + "_start_cost");
        if (std::isnan(cost) || std::isnan(hot) || cost == hot || unit.has(key)) continue;
        if (warmth == "cold" && unit.has("cold_start_h")) {
          const double period_h =
              records_.system.has("period_minutes") ? records_.system.at("period_minutes") / 60 : 1;
          unit.numbers[key] = {unit.or_zero("min_down_h") + unit.at("cold_start_h") + period_h};
          is_textbook = true;
        } else if (const auto [table, costs] = column(warmth + "_start_cost");
                   costs && asked_.insert(key).second) {
          inquiry_.ask(table->question(
              costs->at,
              fmt::format("needs the time off from which a start is {}. Put a number for HOURS, or "
                          "the header that gives it for COLUMN.",
                          warmth),
              {{"", "", key, "h", "HOURS"},
               {"", "COLUMN", key, "h"},
               table->line(costs->at, "ignore")}));
        }
      }
    }
    const auto [table, hours] = column("cold_start_h");
    if (is_textbook && hours && hours->teller != Teller::user)
      inquiry_.warn(
          Weight::assumed, table->file,
          fmt::format("a start is cold once a unit has been off for more than min_down_h "
                      "plus \"{}\". If that column is the whole time, add to columns.csv: {}",
                      excerpt(table->sheet.label(hours->at)),
                      table->line(hours->at, "start_time_cold_h").str()));
  }

  const InputTables& tables_;
  TableCase& records_;
  std::vector<TableRecord>& units_;
  Inquiry& inquiry_;
  std::set<std::string> asked_;
};

}  // namespace

void settle_costs(const InputTables& tables, TableCase& records, Inquiry& inquiry) {
  CostSettler(tables, records, inquiry).run();
}

}  // namespace ucsolve
