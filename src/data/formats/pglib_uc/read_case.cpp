// The JSON format of the IEEE PES benchmark pglib-uc: hourly, one bus, no defaults.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "data/case/curve.hpp"
#include "data/formats/horizon.hpp"
#include "data/formats/readers.hpp"
#include "data/formats/signed_renewable.hpp"

namespace ucsolve {
namespace {

Curve read_production(const Json& list) {
  Curve curve;
  bool rising = true;
  for (const Json& entry : list.items()) {
    const CostPoint point{entry["mw"].number(), entry["cost"].number()};
    if (!curve.empty() && point == curve.back()) continue;
    rising = rising && (curve.empty() || point.mw > curve.back().mw);
    curve.push_back(point);
  }
  if (!list.is_list()) return {{NAN, NAN}};
  // The benchmark's model takes convex combinations of the points.
  if (!rising || curve.empty() || !first_concave_point(curve)) return curve;
  list.warn("is not convex; its lower envelope is used, as in the benchmark's model");
  return lower_envelope(curve);
}

// The coldest category is always allowed, and is the only one for a restart before the first lag.
std::vector<StartupCost> read_startup(const Json& list, double min_down_h) {
  std::vector<StartupCost> tiers;
  for (const Json& category : list.items())
    tiers.push_back({category["lag"].number(), category["cost"].number()});
  if (tiers.empty()) return tiers;
  const double coldest = tiers.back().cost;
  for (StartupCost& tier : tiers) {
    if (!(tier.cost > coldest)) continue;
    list.warn("has a cost above the coldest, which the benchmark's model then pays instead");
    tier.cost = coldest;
  }
  if (tiers.front().after_h > std::max(min_down_h, 1.0) && tiers.front().cost < coldest) {
    list.warn(
        "begins after time_down_minimum, so a quicker restart pays the coldest cost; the "
        "benchmark's model may charge it less, early in the horizon or after an earlier stop");
    tiers.insert(tiers.begin(), {0, coldest});
  }
  return tiers;
}

Unit read_thermal(const std::string& name, const Json& entry) {
  entry.expect_keys({"name", "must_run", "power_output_minimum", "power_output_maximum",
                     "ramp_up_limit", "ramp_down_limit", "ramp_startup_limit",
                     "ramp_shutdown_limit", "time_up_minimum", "time_down_minimum",
                     "power_output_t0", "unit_on_t0", "time_up_t0", "time_down_t0", "startup",
                     "piecewise_production"});
  Unit unit;
  unit.name = name;
  unit.must_run = entry["must_run"].flag();
  unit.min_mw = entry["power_output_minimum"].number();
  unit.max_mw = entry["power_output_maximum"].number();
  unit.min_up_h = entry["time_up_minimum"].number();
  unit.min_down_h = entry["time_down_minimum"].number();
  unit.ramp_up_mw_per_h = entry["ramp_up_limit"].number();
  unit.ramp_down_mw_per_h = entry["ramp_down_limit"].number();
  // The benchmark's ramp rules hold in starts and stops too, on the output above the minimum.
  // Reserve uses ramp-up room, but no ramp-down room.
  const double shutdown_limit = entry["ramp_shutdown_limit"].number();
  unit.startup_limit_mw =
      std::min(entry["ramp_startup_limit"].number(), unit.min_mw + unit.ramp_up_mw_per_h);
  unit.shutdown_limit_mw = std::min(shutdown_limit, unit.min_mw + unit.ramp_down_mw_per_h);
  unit.shutdown_limit_with_reserve_mw = shutdown_limit;
  unit.startup_cost = read_startup(entry["startup"], unit.min_down_h);
  unit.cost = read_production(entry["piecewise_production"]);
  unit.initial = entry["unit_on_t0"].flag()
                     ? Initial{InitialState::on, entry["time_up_t0"].number(),
                               entry["power_output_t0"].number()}
                     : Initial{InitialState::off, entry["time_down_t0"].number(), 0};
  return unit;
}

}  // namespace

Case read_pglib_uc(const Json& root) {
  root.expect_keys(
      {"time_periods", "demand", "reserves", "thermal_generators", "renewable_generators"});
  Case input;
  input.periods = root["time_periods"].whole_number(1, most_periods).value_or(0);
  Horizon horizon(input.periods);
  input.load_mw = horizon.list(root["demand"]);
  input.reserves = {{"spinning", horizon.list(root["reserves"]), {}}};
  for (const auto& [name, entry] : root["thermal_generators"].members()) {
    if (!entry.require_object()) continue;
    input.units.push_back(read_thermal(name, entry.describing(fmt::format("unit \"{}\"", name))));
  }
  if (!root["renewable_generators"].present() ||
      !has_room(root["renewable_generators"], root["renewable_generators"].members().size(),
                input.periods))
    return input;
  for (const auto& [name, value] : root["renewable_generators"].members()) {
    if (!value.require_object()) continue;
    const Json entry = value.describing(fmt::format("renewable \"{}\"", name));
    add_signed_renewable(input, {name,
                                 horizon.list(entry["power_output_minimum"]),
                                 horizon.list(entry["power_output_maximum"]),
                                 {},
                                 ""});
  }
  return input;
}

}  // namespace ucsolve
