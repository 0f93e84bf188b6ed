#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <set>

#include "case/layout.hpp"
#include "formats/source.hpp"
#include "formats/ucjl/thermal.hpp"

namespace ucsolve {
namespace {

using ucjl::Frame;

std::string lower_case(std::string text) {
  std::transform(text.begin(), text.end(), text.begin(),
                 [](unsigned char letter) { return std::tolower(letter); });
  return text;
}

std::vector<double> per_mwh(std::vector<double> per_step, const Frame& frame) {
  for (double& dollars : per_step) dollars *= frame.steps_per_hour;
  return per_step;
}

// From version 0.5 on, a negative penalty makes its rule hard, which a case says by no price.
std::vector<double> read_penalty(const Json& value, double fallback, Frame& frame) {
  std::vector<double> penalty = per_mwh(frame.horizon.series_or(value, fallback), frame);
  if (frame.minor_version >= 5 && std::ranges::all_of(penalty, [](double p) { return p < 0; }))
    penalty.clear();
  return penalty;
}

// Real 0.2 files state no version.
std::optional<int> read_minor_version(const Json& version) {
  if (!version.present()) return 2;
  const std::string text =
      version.is_number() ? fmt::format("{}", version.number()) : version.text();
  int minor = 0;
  if (text.starts_with("0.")) std::from_chars(text.data() + 2, text.data() + text.size(), minor);
  if (minor >= 2 && minor <= 5) return minor;
  version.fault(fmt::format(
      "is {}, but only versions 0.2 to 0.5 of UnitCommitment.jl's format can be read", text));
  return {};
}

// Leaves no periods if it fails.
Frame read_frame(const Json& parameters) {
  const std::optional<int> version = read_minor_version(parameters["Version"]);
  if (!version) return {};
  Frame frame{.minor_version = *version, .states_version = parameters["Version"].present()};
  expect_keys(parameters, frame,
              {"Version", "Time horizon (min)", "Time (h)", "Time horizon (h)", "Time step (min)",
               "Power balance penalty ($/MW)", "Scenario name", "Scenario weight"},
              {"Base MVA", "Investment cost weight"});
  const Json step = parameters["Time step (min)"];
  const int minutes = step.present() ? step.whole_number(1, 60).value_or(60) : 60;
  if (60 % minutes != 0) step.fault("must divide 60");
  const bool in_minutes = parameters["Time horizon (min)"].present();
  const Json horizon = parameters[in_minutes                         ? "Time horizon (min)"
                                  : parameters["Time (h)"].present() ? "Time (h)"
                                                                     : "Time horizon (h)"];
  const double periods = horizon.number() * (in_minutes ? 1 : 60) / minutes;
  if (periods >= 1 && periods <= most_periods && std::abs(periods - std::round(periods)) < 1e-9) {
    frame.horizon = Horizon(static_cast<int>(std::lround(periods)));
    frame.steps_per_hour = 60.0 / minutes;
    return frame;
  }
  if (!std::isnan(periods))
    horizon.fault(fmt::format("must be a whole number of time steps, from 1 to {}", most_periods));
  return {};
}

template <class Visit>
void for_each_member(const Json& section, std::string_view kind, const Frame& frame,
                     const Visit& visit) {
  if (!section.present()) return;
  const std::vector<std::pair<std::string, Json>> members = section.members();
  if (!has_room(section, members.size(), frame.horizon.periods())) return;
  for (const auto& [name, entry] : members) {
    if (entry.require_object()) visit(name, entry.describing(fmt::format("{} \"{}\"", kind, name)));
  }
}

void read_reserves(const Json& section, Frame& frame, Case& input) {
  if (frame.minor_version == 2) {
    section.expect_keys({"Spinning (MW)"});
    if (section.present())
      input.reserves.push_back(
          {"spinning", frame.horizon.series_or(section["Spinning (MW)"], 0), {}});
    return;
  }
  for_each_member(section, "reserve", frame, [&](const std::string& name, const Json& entry) {
    expect_keys(entry, frame, {"Type", "Amount (MW)", "Shortfall penalty ($/MW)"}, {"Parent"});
    if (frame.minor_version >= 5 && entry["Parent"].present())
      entry["Parent"].fault("makes one reserve count towards another, which cannot be honoured");
    const std::string type = entry["Type"].text();
    if (entry["Type"].is_text() && lower_case(type) != "spinning")
      entry["Type"].fault(fmt::format("is {}, but only spinning reserve can be scheduled", type));
    Reserve& reserve =
        input.reserves.emplace_back(Reserve{name, frame.horizon.series(entry["Amount (MW)"]), {}});
    const double penalty = entry["Shortfall penalty ($/MW)"].number_or(-1);
    if (penalty >= 0) reserve.shortfall_cost_per_mwh = penalty * frame.steps_per_hour;
  });
}

void read_generator(const std::string& name, const Json& entry, Frame& frame, Case& input) {
  const std::string type = entry["Type"].present() || frame.minor_version >= 4
                               ? lower_case(entry["Type"].text())
                               : "thermal";
  if (type == "thermal") {
    input.units.push_back(ucjl::read_thermal(entry, frame, input.reserves));
    input.units.back().name = name;
  } else if (type == "profiled") {
    expect_keys(entry, frame,
                {"Bus", "Type", "Minimum power (MW)", "Maximum power (MW)", "Cost ($/MW)"},
                {"Minimum reactive power (MVAr)", "Maximum reactive power (MVAr)"});
    add_source(input,
               {name, frame.horizon.series_or(entry["Minimum power (MW)"], 0),
                frame.horizon.series(entry["Maximum power (MW)"]),
                per_mwh(frame.horizon.series(entry["Cost ($/MW)"]), frame), entry["Bus"].text()});
  } else if (entry["Type"].is_text()) {
    entry["Type"].fault("must be Thermal or Profiled");
  }
}

Storage read_storage(const std::string& name, const Json& entry, Frame& frame) {
  struct StorageKey {
    std::string_view key;
    double StoragePeriod::*member;
  };
  constexpr std::array fields{
      StorageKey{"Minimum level (MWh)", &StoragePeriod::min_level_mwh},
      StorageKey{"Maximum level (MWh)", &StoragePeriod::max_level_mwh},
      StorageKey{"Minimum charge rate (MW)", &StoragePeriod::min_charge_mw},
      StorageKey{"Maximum charge rate (MW)", &StoragePeriod::max_charge_mw},
      StorageKey{"Minimum discharge rate (MW)", &StoragePeriod::min_discharge_mw},
      StorageKey{"Maximum discharge rate (MW)", &StoragePeriod::max_discharge_mw},
      StorageKey{"Charge efficiency", &StoragePeriod::charge_efficiency},
      StorageKey{"Discharge efficiency", &StoragePeriod::discharge_efficiency},
      StorageKey{"Loss factor", &StoragePeriod::loss_per_period},
      StorageKey{"Charge cost ($/MW)", &StoragePeriod::charge_cost_per_mwh},
      StorageKey{"Discharge cost ($/MW)", &StoragePeriod::discharge_cost_per_mwh}};
  constexpr std::string_view both = "Allow simultaneous charging and discharging";
  std::vector<std::string_view> keys{"Bus", "Initial level (MWh)",
                                     "Last period minimum level (MWh)",
                                     "Last period maximum level (MWh)", both};
  Storage store{name, entry["Initial level (MWh)"].number_or(0),
                std::vector<StoragePeriod>(frame.horizon.periods()), entry["Bus"].text()};
  for (const auto& [key, member] : fields) {
    keys.push_back(key);
    const bool is_cost = key.ends_with("($/MW)");
    if (!entry[key].present() && !is_cost && !key.starts_with("Maximum")) continue;
    for (int t = 0; t < frame.horizon.periods(); ++t) {
      store.by_period[t].*member =
          frame.horizon.in_period(entry[key], t).number() * (is_cost ? frame.steps_per_hour : 1);
    }
  }
  expect_keys(entry, frame, keys,
              {"Minimum reactive power (MVAr)", "Maximum reactive power (MVAr)"});
  for (int t = 0; t < frame.horizon.periods(); ++t)
    store.by_period[t].simultaneous = frame.horizon.in_period(entry[both], t).flag_or(true);
  narrow_final_level(store, entry["Last period minimum level (MWh)"],
                     entry["Last period maximum level (MWh)"]);
  return store;
}

Line read_line(const std::string& name, const Json& entry, Frame& frame) {
  expect_keys(entry, frame,
              {"Source bus", "Target bus", "Susceptance (S)", "Reactance (ohms)",
               "Normal flow limit (MW)", "Emergency flow limit (MW)", "Flow limit penalty ($/MW)"});
  const double susceptance = entry["Susceptance (S)"].number();
  if (susceptance == 0) entry["Susceptance (S)"].fault("is 0; leave the line out instead");
  Line line{name, entry["Source bus"].text(), entry["Target bus"].text(),
            susceptance == 0 ? NAN : 1 / susceptance};
  if (!entry["Normal flow limit (MW)"].present() && !entry["Emergency flow limit (MW)"].present())
    return line;
  line.limit_mw = frame.horizon.series_or(entry["Normal flow limit (MW)"], unlimited_mw);
  line.emergency_limit_mw =
      frame.horizon.series_or(entry["Emergency flow limit (MW)"], unlimited_mw);
  line.overload_cost_per_mwh = read_penalty(entry["Flow limit penalty ($/MW)"], 5000, frame);
  return line;
}

void read_contingency(const Json& entry, const std::set<std::string>& loops, Case& input) {
  entry.expect_keys({"Affected lines", "Affected units", "Affected generators"});
  const std::vector<Json> lines = entry["Affected lines"].optional_items();
  if (lines.empty())
    return entry["Affected lines"].fault(
        "names no line, and only outages of lines can be scheduled for");
  if (lines.size() > 1)
    entry["Affected lines"].warn(
        "names several lines; only the first is lost, as in UnitCommitment.jl");
  for (const char* key : {"Affected units", "Affected generators"}) {
    if (!entry[key].optional_items().empty())
      entry[key].warn("has no effect, as in UnitCommitment.jl");
  }
  if (!loops.contains(lines.front().text())) input.outages.push_back(lines.front().text());
}

void read_network(const Json& root, Frame& frame, Case& input) {
  const Json section = root["Transmission lines"];
  std::set<std::string> loops;
  for_each_member(section, "line", frame, [&](const std::string& name, const Json& entry) {
    Line line = read_line(name, entry, frame);
    if (line.from != line.to || line.from.empty()) return input.lines.push_back(std::move(line));
    entry["Target bus"].warn("is its source bus, so it carries nothing and is left out");
    loops.insert(name);
  });
  if (frame.minor_version >= 5 && !input.lines.empty())
    section.warn("are read as in version 0.4; the package itself reads only Branches from 0.5 on");
  for_each_member(root["Contingencies"], "contingency", frame,
                  [&](const std::string& /*name*/, const Json& entry) {
                    read_contingency(entry, loops, input);
                  });
}

void screen_sections(const Json& root, const Frame& frame) {
  const std::vector<std::string_view> added{"Branches", "Interfaces", "Shunt devices",
                                            "Virtual transactions"};
  expect_keys(root, frame,
              {"Parameters", "Buses", "Generators", "Reserves", "Transmission lines",
               "Contingencies", "Price-sensitive loads", "Storage units", "LICENSE", "SOURCE"},
              added);
  for (const std::string_view key : added) {
    if (frame.minor_version >= 5 && root[key].present() && !root[key].members().empty())
      root[key].fault("are new in version 0.5, and cannot be honoured");
  }
  for (const char* key : {"Buses", "Generators"}) {
    if (!root[key].present()) root[key].require_object();
  }
}

}  // namespace

void ucjl::expect_keys(const Json& entry, const Frame& frame, std::vector<std::string_view> keys,
                       const std::vector<std::string_view>& added) {
  if (frame.minor_version >= 5) {
    keys.insert(keys.end(), added.begin(), added.end());
    const Json investment = entry[keys.emplace_back("Investment cost ($)")];
    if (investment.present() && !(investment.is_number() && investment.number() == 0))
      investment.fault("makes it a candidate for building, which cannot be honoured");
  }
  entry.expect_keys(keys);
}

Case read_ucjl(const Json& root) {
  const Json parameters = root["Parameters"];
  Frame frame = parameters.require_object() ? read_frame(parameters) : Frame();
  if (frame.horizon.periods() == 0) return {};
  screen_sections(root, frame);
  Case input{.periods = frame.horizon.periods(),
             .period_minutes = 60 / frame.steps_per_hour,
             .reserve_uses_ramp_down = frame.minor_version < 5,
             .flow_factor_cutoff = 0.005,
             .outage_factor_cutoff = 0.001};
  input.shortage_cost_per_mwh =
      read_penalty(parameters["Power balance penalty ($/MW)"], 1000, frame);
  for_each_member(root["Buses"], "bus", frame, [&](const std::string& name, const Json& entry) {
    expect_keys(entry, frame, {"Load (MW)"},
                {"Load (MVAr)", "Minimum voltage (p.u.)", "Maximum voltage (p.u.)", "Bus type"});
    const std::vector<double>& load =
        input.buses.emplace_back(Bus{name, frame.horizon.series(entry["Load (MW)"])}).load_mw;
    if (std::any_of(load.begin(), load.end(), [](double mw) { return mw < 0; }))
      entry["Load (MW)"].warn("is negative; there it counts as a fixed injection");
  });
  read_reserves(root["Reserves"], frame, input);
  for_each_member(
      root["Price-sensitive loads"], "flexible load", frame,
      [&](const std::string& name, const Json& entry) {
        entry.expect_keys({"Bus", "Demand (MW)", "Revenue ($/MW)"});
        input.flexible_loads.push_back(
            {name, frame.horizon.series(entry["Demand (MW)"]),
             per_mwh(frame.horizon.series(entry["Revenue ($/MW)"]), frame), entry["Bus"].text()});
      });
  for_each_member(root["Generators"], "unit", frame,
                  [&](const std::string& name, const Json& entry) {
                    read_generator(name, entry, frame, input);
                  });
  for_each_member(root["Storage units"], "storage", frame,
                  [&](const std::string& name, const Json& entry) {
                    input.storage.push_back(read_storage(name, entry, frame));
                  });
  read_network(root, frame, input);
  return input;
}

}  // namespace ucsolve
