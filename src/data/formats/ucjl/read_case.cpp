#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <set>

#include "data/formats/signed_renewable.hpp"
#include "data/formats/ucjl/network.hpp"
#include "data/formats/ucjl/thermal.hpp"

namespace ucsolve {
namespace {

using namespace ucjl;

std::string lower_case(std::string text) {
  std::transform(text.begin(), text.end(), text.begin(),
                 [](unsigned char letter) { return std::tolower(letter); });
  return text;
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
    const std::string type = entry["Type"].text();
    if (frame.minor_version >= 5 && lower_case(type) == "non-spinning") {
      frame.non_spinning.insert(name);
      input.offline_reserve_while_resting = true;
    } else if (entry["Type"].is_text() && lower_case(type) != "spinning") {
      entry["Type"].fault(fmt::format("is {}, but only spinning{} reserve can be scheduled", type,
                                      frame.minor_version >= 5 ? " and non-spinning" : ""));
    }
    Reserve& reserve =
        input.reserves.emplace_back(Reserve{name, frame.horizon.series(entry["Amount (MW)"]), {}});
    if (frame.minor_version >= 5 && entry["Parent"].present())
      reserve.counts_toward = {entry["Parent"].text()};
    const Json price = entry["Shortfall penalty ($/MW)"];
    const std::vector<double> penalty = per_mwh(frame.horizon.series_or(price, -1), frame);
    if (penalty.empty()) return price.fault("is an empty list");
    if (penalty.front() >= 0) reserve.shortfall_cost_per_mwh = penalty.front();
    if (std::ranges::max(penalty) >= 0 && std::ranges::max(penalty) > std::ranges::min(penalty))
      price.fault("changes from period to period, which cannot be honoured");
  });
}

// A virtual transaction's name may be that of a thing in another section.
template <class Thing>
void add_under_free_name(std::vector<Thing>& things, Thing thing, std::set<std::string>& taken) {
  while (!taken.insert(thing.name).second) thing.name += "-virtual";
  things.push_back(std::move(thing));
}

void read_virtuals(const Json& section, Frame& frame, Case& input) {
  std::set<std::string> taken;
  for (const Renewable& source : input.renewables) taken.insert(source.name);
  for (const FlexibleLoad& load : input.flexible_loads) taken.insert(load.name);
  for_each_member(
      section, "virtual transaction", frame, [&](const std::string& name, const Json& entry) {
        const std::string type = lower_case(entry["Type"].text());
        if (type != "inc" && type != "dec" && type != "utc")
          return entry["Type"].fault("must be INC, DEC or UTC");
        const char* price_key = type == "inc" ? "Offer price ($/MW)" : "Bid price ($/MW)";
        entry.expect_keys({"Type", "Maximum quantity (MW)", price_key,
                           type == "utc" ? "Source bus" : "Bus", "Sink bus"});
        const std::vector<double> mw = frame.horizon.series(entry["Maximum quantity (MW)"]);
        std::vector<double> price = per_mwh(frame.horizon.series(entry[price_key]), frame);
        if (type == "inc") {
          add_under_free_name(
              input.renewables,
              {name, std::vector<double>(input.periods), mw, price, entry["Bus"].text()}, taken);
        } else if (type == "dec") {
          add_under_free_name(input.flexible_loads, {name, mw, price, entry["Bus"].text()}, taken);
        } else {
          // It injects at its source and withdraws at its sink, so as a link it runs the other way.
          for (double& dollars : price) dollars = 0 - dollars;
          input.links.push_back(
              {name, entry["Sink bus"].text(), entry["Source bus"].text(), {}, mw, {}, price});
        }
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
    Renewable source{name, frame.horizon.series_or(entry["Minimum power (MW)"], 0),
                     frame.horizon.series(entry["Maximum power (MW)"]),
                     per_mwh(frame.horizon.series(entry["Cost ($/MW)"]), frame),
                     entry["Bus"].text()};
    if (frame.is_scenario) return input.renewables.push_back(std::move(source));
    add_signed_renewable(input, std::move(source));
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
              {"Minimum reactive power (MVAr)", "Maximum reactive power (MVAr)",
               "Apparent power limit (MVA)"});
  for (int t = 0; t < frame.horizon.periods(); ++t)
    store.by_period[t].simultaneous = frame.horizon.in_period(entry[both], t).flag_or(true);
  narrow_final_level(store, entry["Last period minimum level (MWh)"],
                     entry["Last period maximum level (MWh)"]);
  return store;
}

void screen_sections(const Json& root, const Frame& frame) {
  expect_keys(root, frame,
              {"Parameters", "Buses", "Generators", "Reserves", "Transmission lines",
               "Contingencies", "Price-sensitive loads", "Storage units", "LICENSE", "SOURCE"},
              {"Branches", "Interfaces", "Shunt devices", "Virtual transactions"});
  for (const char* key : {"Buses", "Generators"}) {
    if (!root[key].present()) root[key].require_object();
  }
}

}  // namespace

Case read_ucjl(const Json& root, bool as_scenario) {
  const Json parameters = root["Parameters"];
  Frame frame = parameters.require_object() ? read_frame(parameters) : Frame();
  if (frame.horizon.periods() == 0) return {};
  frame.is_scenario = as_scenario;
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
  if (frame.minor_version >= 5) read_virtuals(root["Virtual transactions"], frame, input);
  read_network(root, frame, input);
  return input;
}

}  // namespace ucsolve
