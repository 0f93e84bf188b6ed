// Rates of CO2, and the settings that cap or price it.
#include <fmt/format.h>

#include <algorithm>

#include "formats/tables/stages.hpp"
#include "formats/tables/topics.hpp"

namespace ucsolve {
namespace {

bool is_called_co2_rate(const std::string& header) {
  const bool is_named = has_words(header, "co2|carbon|ghg");
  const bool is_other =
      has_words(header, "nox|so2|sox|ch4|n2o|co|pm|part|voc|hg|sulfur|sulphur") && !is_named;
  return (is_named || has_words(header, "emis")) && !is_other && !has_words(header, "$") &&
         !has_words(header, "start|capture|ccs|limit|budget|total");
}

// A fuel's rate per MWh is per MWh of that fuel.
std::optional<ColumnMatch> rate_in(const std::string& header, const Kind& kind) {
  for (const auto& [key, holds] :
       {std::pair{"co2_per_fuel", Holds::co2_per_fuel}, {"co2_per_mwh", Holds::co2_per_mwh}}) {
    const std::string own = split_measure(header, holds).measure;
    for (const std::string& text : {header, own, kind.key == "fuels" ? own + " of fuel" : ""}) {
      const std::optional<MeasureUnit> measure = measure_of(text, holds);
      if (measure && kind.find(key)) return ColumnMatch{key, holds, *measure, true, 1};
    }
  }
  return {};
}

void ask_for_measure(const InputTable& table, size_t column, Inquiry& inquiry) {
  Guide answers;
  for (const auto& [key, units] :
       {std::pair{"co2_per_mwh", "t/MWh,kg/MWh"}, {"co2_per_fuel", "t/MMBtu,t/MWh of fuel"}}) {
    for (const std::string& unit : split_at(kind_of(table.role).find(key) ? units : "", ","))
      answers.push_back(table.line(column, key, unit));
  }
  answers.push_back(table.line(column, "ignore"));
  inquiry.ask(
      table.question(column, "looks like a rate of CO2, but states no unit of measure.", answers));
}

bool has_co2_setting(const TableRecord& system) {
  return system.has("co2_cap") || system.has("co2_cap_per_day") || system.or_zero("co2_price") != 0;
}

// A unit's own rate per MWh comes before that of its fuel.
void settle_rate(TableRecord& unit, Inquiry& inquiry) {
  const bool burns = unit.has("burn_rate") || unit.has("hr_avg_0") || unit.has("fuel_linear") ||
                     unit.has("fuel_constant") || unit.has("fuel_mw_1");
  if (unit.has("co2_per_mwh")) {
    unit.numbers.erase("co2_per_fuel");
  } else if (!unit.has("co2_per_fuel")) {
    inquiry.gather(Weight::assumed, "nothing gives the CO2 of these units, so they emit none", "",
                   unit.name);
  } else if (unit.at("co2_per_fuel") != 0 && !burns) {
    inquiry.fault(
        fmt::format("{} ({}): its CO2 is given for its fuel, but it has no heat rate; give one, or "
                    "co2_per_mwh.",
                    unit.place, unit.name));
  }
}

}  // namespace

bool counts_co2(const InputTables& tables, const TableRecord& system) {
  const auto has_term = [](const InputTable& table) {
    const TableColumn* column = table.role.starts_with("limit") ? table.find("quantity") : nullptr;
    const std::vector<CsvRow>& rows = table.sheet.rows();
    return (column && std::any_of(rows.begin(), rows.end(),
                                  [&](const CsvRow& row) { return is_co2(row[column->at]); })) ||
           std::any_of(table.guide.begin(), table.guide.end(), [](const GuideLine& line) {
             return line.means == "quantity" && is_co2(line.value);
           });
  };
  return has_co2_setting(system) || std::any_of(tables.begin(), tables.end(), has_term);
}

bool is_co2(const std::string& quantity) {
  return folded(quantity) == "co2" || folded(quantity).starts_with("emission");
}

void match_co2_rates(InputTable& table, Inquiry& inquiry) {
  const Kind& kind = kind_of(table.role);
  if (!kind.find("co2_per_mwh") && !kind.find("co2_per_fuel")) return;
  const bool is_told = table.find("co2_per_mwh") || table.find("co2_per_fuel");
  for (size_t at = 0; at < table.sheet.header().size() && !is_told; ++at) {
    const std::string& header = table.sheet.header()[at];
    if (!table.is_free(at) || !is_called_co2_rate(header) || !table.is_numeric(at)) continue;
    const std::optional<ColumnMatch> match = rate_in(header, kind);
    if (match && table.find(match->key)) {
      inquiry.ask(table.question(
          at, "is a second rate of CO2; one must go.",
          {table.line(at, "ignore"), table.line(table.find(match->key)->at, "ignore")}));
    } else if (match) {
      inquiry.account(table.file, {table.sheet.label(at), match->key, match->measure.name});
    } else if (table.is_picked) {
      continue;
    } else {
      ask_for_measure(table, at, inquiry);
    }
    table.columns.push_back({match.value_or(ColumnMatch{"co2"}), at, Teller::header, !match});
  }
}

void settle_emissions(const InputTables& tables, TableCase& records, Inquiry& inquiry) {
  const TableRecord& system = records.system;
  if (!counts_co2(tables, system)) return;
  bool has_rates = false;
  for (const std::string_view kind : {"units", "renewables"}) {
    for (TableRecord& plant : records.things[kind]) {
      has_rates = has_rates || plant.has("co2_per_mwh") || plant.has("co2_per_fuel");
      if (kind == "units") settle_rate(plant, inquiry);
      if (system.or_zero("co2_price") == 0) continue;
      plant.numbers["co2_price"] = {system.at("co2_price")};
      if (kind == "renewables" && plant.has("co2_per_mwh")) {
        std::vector<double>& cost = plant.numbers.try_emplace("cost_per_mwh", 1, 0.0).first->second;
        cost = combined(cost, plant.numbers.at("co2_per_mwh"), [&](double own, double rate) {
          return own + rate * system.at("co2_price");
        });
      }
    }
  }
  if (!has_rates)
    inquiry.fault(inquiry.path_of("") +
                  ": CO2 is capped or priced, but no unit has a rate; add a column co2_per_mwh to "
                  "the units, or co2_per_fuel to them or to their fuels.");
  for (const auto& [key, name, over] :
       {std::tuple{"co2_cap", "CO2", "horizon"}, {"co2_cap_per_day", "CO2 a day", "day"}}) {
    if (!system.has(key)) continue;
    TableRecord cap{name,
                    inquiry.path_of("") + ", setting " + key,
                    {{"max", system.numbers.at(key)}},
                    {{"over", over}, {"quantity", "co2"}}};
    if (system.has("co2_excess_cost")) cap.numbers["excess_cost"] = {system.at("co2_excess_cost")};
    records.things["limits"].push_back(std::move(cap));
  }
}

}  // namespace ucsolve
