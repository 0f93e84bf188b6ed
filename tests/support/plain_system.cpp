// The system's part of the plain model. Flows come from angles, with a whole copy of the network
// for each outage and period, so it uses none of the product's flow factors.
#include <algorithm>
#include <map>
#include <numbers>

#include "support/plain_model.hpp"

namespace ucsolve::testing {
namespace {

using ByBus = std::map<std::string, Expr>;

int count_islands(const Case& input, const std::string& lost) {
  std::map<std::string, std::string> label;
  for (const Bus& bus : input.buses) label[bus.name] = bus.name;
  for (size_t pass = 0; pass < input.buses.size(); ++pass) {
    for (const Line& line : input.lines) {
      if (line.name != lost)
        label[line.from] = label[line.to] = std::min(label[line.from], label[line.to]);
    }
  }
  return static_cast<int>(std::count_if(
      label.begin(), label.end(), [](const auto& entry) { return entry.first == entry.second; }));
}

void add_flows(Model& model, const Case& input, int t, ByBus surplus, const std::string& lost,
               const std::vector<Expr>& overloads) {
  ByBus angle;
  for (const Bus& bus : input.buses) angle[bus.name] = model.continuous(-1e5, 1e5);
  for (size_t l = 0; l < input.lines.size(); ++l) {
    const Line& line = input.lines[l];
    if (line.name == lost) continue;
    const Expr flow = 1 / line.reactance_pu *
                      (angle[line.from] - angle[line.to] -
                       input.base_mva * line.phase_shift_deg * std::numbers::pi / 180);
    surplus[line.from] -= flow;
    surplus[line.to] += flow;
    const bool emergency = !lost.empty() && !line.emergency_limit_mw.empty();
    const Series& forward = emergency ? line.emergency_limit_mw : line.limit_mw;
    const Series& reverse =
        emergency || line.reverse_limit_mw.empty() ? forward : line.reverse_limit_mw;
    if (!forward.empty()) model.add(flow <= forward[t] + overloads[l]);
    if (!reverse.empty()) model.add(flow >= -reverse[t] - overloads[l]);
  }
  for (const auto& [bus, mw] : surplus) model.add(equal(mw, 0));
}

Expr priced(Model& model, double most, double per_mwh, const Case& input, double least = 0) {
  Expr mw = model.continuous(least, most);
  model.minimise(per_mwh * input.period_minutes / 60 * mw);
  return mw;
}

void add_storage(Model& model, const Case& input, const Storage& store,
                 std::vector<ByBus>& surplus) {
  Expr level = store.initial_level_mwh;
  for (int t = 0; t < input.periods; ++t) {
    const StoragePeriod& p = store.by_period[t];
    const Expr in = priced(model, p.max_charge_mw, p.charge_cost_per_mwh, input);
    const Expr out = priced(model, p.max_discharge_mw, p.discharge_cost_per_mwh, input);
    const Expr charging = model.integer(0, 1);
    const Expr discharging = model.integer(0, 1);
    model.add(in <= p.max_charge_mw * charging);
    model.add(in >= p.min_charge_mw * charging);
    model.add(out <= p.max_discharge_mw * discharging);
    model.add(out >= p.min_discharge_mw * discharging);
    if (!p.simultaneous) model.add(charging + discharging <= 1);
    level =
        (1 - p.loss_per_period) * level +
        input.period_minutes / 60 * (p.charge_efficiency * in - 1 / p.discharge_efficiency * out);
    model.add({level, p.min_level_mwh, p.max_level_mwh});
    surplus[t][store.bus] += out - in;
  }
}

void add_reserves(Model& model, const Case& input, const std::vector<PlainUnit>& units, int t) {
  std::vector<Expr> given(units.size());
  for (const Reserve& reserve : input.reserves) {
    Expr held = reserve.shortfall_cost_per_mwh
                    ? priced(model, reserve.mw[t], *reserve.shortfall_cost_per_mwh, input)
                    : Expr();
    for (size_t g = 0; g < units.size(); ++g) {
      const auto& names = input.units[g].reserves;
      if (names && std::count(names->begin(), names->end(), reserve.name) == 0) continue;
      const Expr part = model.continuous(0, reserve.mw[t]);
      held += part;
      given[g] += part;
    }
    model.add(held >= reserve.mw[t]);
  }
  for (size_t g = 0; g < units.size(); ++g) model.add(given[g] <= units[g].reserve[t]);
}

void add_period(Model& model, const Case& input, const std::vector<PlainUnit>& units, int t,
                ByBus& surplus) {
  double total = 0;
  for (const Bus& bus : input.buses.empty() ? std::vector<Bus>{{"", input.load_mw}} : input.buses) {
    total += bus.load_mw[t];
    surplus[bus.name] -= bus.load_mw[t];
    if (!input.shortage_cost_per_mwh.empty())
      surplus[bus.name] +=
          priced(model, std::max(0.0, bus.load_mw[t]), input.shortage_cost_per_mwh[t], input);
  }
  Expr online;
  for (size_t g = 0; g < units.size(); ++g) {
    const Unit& unit = input.units[g];
    surplus[unit.bus] += units[g].power[t];
    online += (unit.by_period.empty() ? unit.max_mw : unit.by_period[t].max_mw) * units[g].on[t];
  }
  if (!input.capacity_margin.empty()) model.add(online >= (1 + input.capacity_margin[t]) * total);
  for (const Renewable& source : input.renewables) {
    surplus[source.bus] +=
        priced(model, source.max_mw[t], source.cost_per_mwh.empty() ? 0 : source.cost_per_mwh[t],
               input, source.min_mw[t]);
  }
  for (const FlexibleLoad& load : input.flexible_loads)
    surplus[load.bus] -= priced(model, load.max_mw[t], -load.value_per_mwh[t], input);
  add_reserves(model, input, units, t);

  std::vector<Expr> overloads;
  overloads.reserve(input.lines.size());
  for (const Line& line : input.lines)
    overloads.push_back(line.overload_cost_per_mwh.empty()
                            ? Expr()
                            : priced(model, 1e5, line.overload_cost_per_mwh[t], input));
  add_flows(model, input, t, surplus, "", overloads);
  for (const std::string& lost : input.outages) {
    if (count_islands(input, lost) == count_islands(input, ""))
      add_flows(model, input, t, surplus, lost, overloads);
  }
}

}  // namespace

void add_plain_system(Model& model, const Case& input, const std::vector<PlainUnit>& units) {
  std::vector<ByBus> surplus(input.periods);
  for (const Storage& store : input.storage) add_storage(model, input, store, surplus);
  for (int t = 0; t < input.periods; ++t) add_period(model, input, units, t, surplus[t]);
}

}  // namespace ucsolve::testing
