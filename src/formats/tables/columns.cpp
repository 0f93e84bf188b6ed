#include "formats/tables/columns.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "files/csv.hpp"

namespace ucsolve {
namespace {

constexpr ColumnSpec at_bus{"bus", Holds::text, "busid busname busnumber node"};

// clang-format off
constexpr std::array unit_columns = std::to_array<ColumnSpec>({
    {"name", Holds::text,
     "genuid uid unitname generatorname plantname unit generator plant gen unitid id genid"},
    at_bus,
    {"count", Holds::number, "numberofunits units quantity"},
    {"min_mw", Holds::mw,
     "min pmin minp minimum minoutput minimumoutput minpower mingen mingeneration minload "
     "minstablelevel minstablegeneration mincapacity"},
    {"max_mw", Holds::mw,
     "max pmax maxp maximum maxoutput maximumoutput maxpower maxgen maxgeneration maxcapacity "
     "capacity pnom"},
    {"min_up_h", Holds::hours,
     "minup minuptime minimumuptime minimumup minrun minruntime minon minontime mut uptime"},
    {"min_down_h", Holds::hours,
     "mindown mindowntime minimumdowntime minimumdown minoff minofftime mdt downtime"},
    {"ramp_mw_per_h", Holds::ramp, "ramp ramprate ramplimit maxramp"},
    {"ramp_up_mw_per_h", Holds::ramp, "rampup rampuprate rampuplimit ramprateup maxrampup ru"},
    {"ramp_down_mw_per_h", Holds::ramp,
     "rampdown rampdownrate rampdownlimit rampratedown maxrampdown rd"},
    {"startup_limit_mw", Holds::mw, "startuplimit startlimit startupramp startupramplimit su"},
    {"shutdown_limit_mw", Holds::mw, "shutdownlimit stoplimit shutdownramp shutdownramplimit sd"},
    {"shutdown_limit_with_reserve_mw", Holds::mw, "shutdownlimitwithreserve"},
    {"startup_cost", Holds::money, "startcost startupcosts nonfuelstartcost"},
    {"startup_after_h_#", Holds::number, ""},
    {"startup_cost_#", Holds::money, ""},
    {"shutdown_cost", Holds::money, "stopcost shutdowncosts nonfuelshutdowncost"},
    {"must_run", Holds::flag, ""},
    {"commitment", Holds::flag, ""},
    {"reserves", Holds::text, ""},
    {"cost_constant", Holds::money, "constant noload noloadcost constantcost"},
    {"cost_linear", Holds::money, "linear marginalcost variablecost linearcost energycost"},
    {"cost_quadratic", Holds::money, "quadratic quadraticcost"},
    {"cost_segments", Holds::number, "segments"},
    {"exact_quadratic_cost", Holds::money, ""},
    {"mw_#", Holds::number, ""},
    {"cost_#", Holds::money, ""},
    {"fuel_price", Holds::money, "fuelcost"},
    {"heat_rate", Holds::heat_rate, "heatratemmbtumwh heatratemmbtupermwh"},
    {"vom", Holds::money, "variableom vomcost"},
    {"output_pct_#", Holds::share, ""},
    {"hr_avg_#", Holds::number, ""},
    {"hr_incr_#", Holds::number, ""},
    {"start_time_hot_h", Holds::hours, "starttimehot"},
    {"start_time_warm_h", Holds::hours, "starttimewarm"},
    {"start_time_cold_h", Holds::hours, "starttimecold"},
    {"start_heat_hot", Holds::money, ""},
    {"start_heat_warm", Holds::money, ""},
    {"start_heat_cold", Holds::money, ""},
    {"initial_state", Holds::text, "initial initialon initiallyon"},
    {"initial_h", Holds::hours, "initialhours initialstatus initialtime hoursinstate"},
    {"initial_mw", Holds::mw, "initialoutput initialpower initialgeneration p0"},
    {"initial_reserve_mw", Holds::mw, "initialreserve"},
    {"initial_startup_limit_mw", Holds::mw, ""}});

constexpr std::array bus_columns = std::to_array<ColumnSpec>({
    {"name", Holds::text, "bus busid busnumber id number node busname"},
    {"load_mw", Holds::mw, "load mwload demand pd loadshare"},
    {"area", Holds::text, "region"},
    {"reference", Holds::flag, "slack"}});

constexpr std::array line_columns = std::to_array<ColumnSpec>({
    {"name", Holds::text, "uid line branch linename lineid branchid id"},
    {"from", Holds::text, "frombus busfrom fbus source bus0 fromnode"},
    {"to", Holds::text, "tobus busto tbus target bus1 tonode"},
    {"reactance_pu", Holds::number, "x xpu reactance"},
    {"limit_mw", Holds::mw,
     "limit rating contrating normalrating ratea capacity flowlimit maxflow"},
    {"reverse_limit_mw", Holds::mw, "reverselimit"},
    {"emergency_limit_mw", Holds::mw, "emergencylimit emergencyrating lterating"},
    {"overload_cost_per_mwh", Holds::money, "overloadcost"},
    {"phase_shift_deg", Holds::number, "phaseshift"},
    {"outage", Holds::flag, "contingency"}});

constexpr std::array renewable_columns = std::to_array<ColumnSpec>({
    {"name", Holds::text, "uid renewable plant generator id"},
    at_bus,
    {"min_mw", Holds::mw, "min pmin"},
    {"max_mw", Holds::mw, "max pmax"},
    {"cost_per_mwh", Holds::money, "cost marginalcost"}});

constexpr std::array flexible_columns = std::to_array<ColumnSpec>({
    {"name", Holds::text, "id"},
    at_bus,
    {"max_mw", Holds::mw, "max pmax"},
    {"value_per_mwh", Holds::money, "value price"}});

constexpr std::array storage_columns = std::to_array<ColumnSpec>({
    {"name", Holds::text, "uid storage store battery unit id"},
    at_bus,
    {"max_level_mwh", Holds::mwh, "maxlevel energycapacity maxenergy emax"},
    {"min_level_mwh", Holds::mwh, "minlevel minenergy emin"},
    {"max_charge_mw", Holds::mw, "maxcharge chargelimit chargerate"},
    {"min_charge_mw", Holds::mw, "mincharge"},
    {"max_discharge_mw", Holds::mw, "maxdischarge dischargelimit dischargerate"},
    {"min_discharge_mw", Holds::mw, "mindischarge"},
    {"charge_efficiency", Holds::share, ""},
    {"discharge_efficiency", Holds::share, ""},
    {"loss_per_period", Holds::share, "loss"},
    {"charge_cost_per_mwh", Holds::money, "chargecost"},
    {"discharge_cost_per_mwh", Holds::money, "dischargecost"},
    {"simultaneous", Holds::flag, ""},
    {"initial_level_mwh", Holds::mwh, "initiallevel initialenergy"},
    {"final_min_level_mwh", Holds::mwh, "finalminlevel"},
    {"final_max_level_mwh", Holds::mwh, "finalmaxlevel"}});

constexpr std::array reserve_columns = std::to_array<ColumnSpec>({
    {"name", Holds::text, "id product"},
    {"mw", Holds::mw, "requirement amount"},
    {"shortfall_cost_per_mwh", Holds::money, "shortfallcost"}});

constexpr std::array system_series = std::to_array<ColumnSpec>({
    {"load_mw", Holds::mw, "load demand systemload totalload systemdemand totaldemand mwload mw"},
    {"reserve_mw", Holds::mw, "reserve reserves spinningreserve reserverequirement"},
    {"capacity_margin", Holds::share, "margin reservemargin"},
    {"shortage_cost_per_mwh", Holds::money, "shortagecost voll valueoflostload"}});

constexpr std::array setting_specs = std::to_array<ColumnSpec>({
    {"name", Holds::text, ""},
    {"period_minutes", Holds::number, ""},
    {"first_period", Holds::number, ""},
    {"periods", Holds::number, ""},
    {"encoding", Holds::text, ""},
    {"decimal_mark", Holds::text, ""},
    system_series[1], system_series[2], system_series[3],
    {"reserve_uses_ramp_down", Holds::flag, ""},
    {"base_mva", Holds::number, ""},
    {"flow_factor_cutoff", Holds::number, ""},
    {"outage_factor_cutoff", Holds::number, ""}});

constexpr std::array kinds = std::to_array<Kind>({
    {"units", "unit", unit_columns, ""},
    {"buses", "bus", bus_columns, ""},
    {"lines", "line", line_columns, ""},
    {"renewables", "renewable", renewable_columns, "max_mw"},
    {"flexible_loads", "flexible load", flexible_columns, "max_mw"},
    {"storage", "storage", storage_columns, ""},
    {"reserves", "reserve", reserve_columns, "mw"}});

struct Measures {
  Holds holds;
  double scale;
  std::string_view endings;
};

constexpr std::array measures = std::to_array<Measures>({
    {Holds::mw, 1, "mw"}, {Holds::mw, 1e-3, "kw"}, {Holds::mw, 1e3, "gw"},
    {Holds::mwh, 1, "mwh"}, {Holds::mwh, 1e-3, "kwh"}, {Holds::mwh, 1e3, "gwh"},
    {Holds::hours, 1, "h hr hrs hour hours"}, {Holds::hours, 1.0 / 60, "min mins minutes"},
    {Holds::ramp, 1, "mw mwh mwhr mwhour mwperh mwperhr mwperhour"},
    {Holds::ramp, 60, "mwmin mwminute mwpermin mwperminute"},
    {Holds::money, 1, "h hr perh perhour mwh permwh mw2h start perstart mmbtu permmbtu mbtu"},
    {Holds::share, 0.01, "pct percent"},
    {Holds::heat_rate, 1e-3, "btukwh btuperkwh"}});
// clang-format on

std::vector<std::string> words_in(std::string_view list) {
  std::vector<std::string> words;
  for (; !list.empty(); list.remove_prefix(std::min(list.size(), words.back().size() + 1)))
    words.emplace_back(list.substr(0, list.find(' ')));
  return words;
}

using Spellings = std::unordered_map<std::string, ColumnMatch>;

// Every folded header that means one of the columns: a name, and perhaps a unit of measure.
Spellings spellings_of(std::span<const ColumnSpec> columns) {
  Spellings spellings;
  for (const bool with_measure : {false, true}) {
    for (const ColumnSpec& column : columns) {
      std::vector<std::string> names = words_in(column.aliases);
      names.insert(names.begin(), folded(column.key) + (column.key.ends_with('#') ? "#" : ""));
      for (size_t rank = 0; rank < names.size(); ++rank) {
        if (!with_measure)
          spellings.insert({names[rank], {std::string(column.key), column.holds, 1, rank}});
        for (const Measures& measure : measures) {
          if (!with_measure || measure.holds != column.holds) continue;
          for (const std::string& ending : words_in(measure.endings)) {
            for (const char* currency : {"", "usd", "eur", "gbp"})
              spellings.insert({names[rank] + currency + ending,
                                {std::string(column.key), column.holds, measure.scale, rank}});
          }
        }
        for (const char* currency : {"usd", "eur", "gbp"}) {
          if (with_measure && column.holds == Holds::money)
            spellings.insert(
                {names[rank] + currency, {std::string(column.key), Holds::money, 1, rank}});
        }
      }
    }
  }
  return spellings;
}

}  // namespace

std::span<const Kind> all_kinds() { return kinds; }
std::span<const ColumnSpec> load_columns() { return system_series; }
std::span<const ColumnSpec> setting_rows() { return setting_specs; }

const Kind& kind_of(std::string_view key) {
  return *std::find_if(kinds.begin(), kinds.end(),
                       [&](const Kind& kind) { return kind.key == key; });
}

std::vector<std::string_view> keys_of(std::span<const ColumnSpec> columns) {
  std::vector<std::string_view> keys;
  for (const ColumnSpec& column : columns) keys.push_back(column.key);
  return keys;
}

std::optional<ColumnMatch> match_column(const std::string& header,
                                        std::span<const ColumnSpec> columns) {
  static const std::map<const ColumnSpec*, Spellings> known = [] {
    std::map<const ColumnSpec*, Spellings> all;
    for (const Kind& kind : kinds) all[kind.columns.data()] = spellings_of(kind.columns);
    for (const std::span<const ColumnSpec> others : {load_columns(), setting_rows()})
      all[others.data()] = spellings_of(others);
    return all;
  }();
  const Spellings& spellings = known.at(columns.data());
  std::string name = folded(header);
  std::string number;
  if (const size_t first = name.find_first_of("0123456789");
      first != std::string::npos && !spellings.contains(name)) {
    number = name.substr(first, name.find_first_not_of("0123456789", first) - first);
    name.replace(first, number.size(), "#");
  }
  const auto found = spellings.find(name);
  if (found == spellings.end() || number.size() > 6) return {};
  ColumnMatch match = found->second;
  if (!number.empty())
    match.key.replace(match.key.size() - 1, 1, std::to_string(std::stoi(number)));
  // A percent sign turns a share into hundredths, and any other column into something unknown.
  if (header.find('%') != std::string::npos) match.scale = 0.01;
  return header.find('%') == std::string::npos || match.holds == Holds::share ? std::optional(match)
                                                                              : std::nullopt;
}

double TableRecord::at(std::string_view key, int t) const {
  const auto found = numbers.find(key);
  return found == numbers.end() ? NAN : found->second[found->second.size() > 1 ? t : 0];
}

}  // namespace ucsolve
