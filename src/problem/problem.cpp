#include "problem/problem.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

#include "case/layout.hpp"

namespace ucsolve {
namespace {

void set_sites(Problem& problem, const Case& input, const Layout& layout) {
  const bool by_bus = std::any_of(input.lines.begin(), input.lines.end(), has_limits);
  std::vector<int> itself(by_bus ? layout.buses() : layout.islands());
  std::iota(itself.begin(), itself.end(), 0);
  problem.site_of_bus = by_bus ? itself : layout.island_of;
  problem.island_of_site = by_bus ? layout.island_of : itself;
  problem.islands = layout.islands();
  problem.load.assign(itself.size(), Series(input.periods, 0));
}

void set_sources_and_load(Problem& problem, const Case& input, const Layout& layout) {
  std::map<std::tuple<int, int, double, bool>, int> known;
  const auto add = [&](int bus, int t, double low, double high, double per_mwh, bool is_shortage) {
    if (low == 0 && high == 0) return -1;
    const int site = problem.site_of_bus[bus];
    const auto [entry, is_new] = known.try_emplace({site, t, per_mwh, is_shortage},
                                                   static_cast<int>(problem.sources.size()));
    if (is_new) problem.sources.push_back({site, t, 0, 0, per_mwh * problem.hours, is_shortage});
    problem.sources[entry->second].low += low;
    problem.sources[entry->second].high += high;
    return entry->second;
  };
  for (const Renewable& source : input.renewables) {
    std::vector<int>& sources = problem.renewable_sources.emplace_back();
    for (int t = 0; t < input.periods; ++t) {
      const double cost = source.cost_per_mwh.empty() ? 0 : source.cost_per_mwh[t];
      sources.push_back(
          add(layout.bus(source.bus), t, source.min_mw[t], source.max_mw[t], cost, false));
    }
  }
  for (const FlexibleLoad& load : input.flexible_loads) {
    std::vector<int>& sources = problem.flexible_sources.emplace_back();
    for (int t = 0; t < input.periods; ++t)
      sources.push_back(
          add(layout.bus(load.bus), t, -load.max_mw[t], 0, load.value_per_mwh[t], false));
  }
  const Table loads = bus_loads(input);
  for (int bus = 0; bus < layout.buses(); ++bus) {
    for (int t = 0; t < input.periods; ++t)
      problem.load[problem.site_of_bus[bus]][t] += loads[bus][t];
    if (input.shortage_cost_per_mwh.empty()) continue;
    std::vector<int>& sources = problem.shortage_sources.emplace_back();
    for (int t = 0; t < input.periods; ++t)
      sources.push_back(
          add(bus, t, 0, std::max(0.0, loads[bus][t]), input.shortage_cost_per_mwh[t], true));
  }
}

int reserve_class_of(const Unit& unit, const Case& input, std::vector<std::vector<int>>& classes) {
  std::vector<int> given;
  for (int r = 0; r < std::ssize(input.reserves); ++r) {
    if (may_give(unit, input.reserves[r])) given.push_back(r);
  }
  if (given.empty()) return no_reserve;
  const auto index = std::find(classes.begin(), classes.end(), given) - classes.begin();
  if (index == std::ssize(classes)) classes.push_back(std::move(given));
  return static_cast<int>(index);
}

}  // namespace

double Problem::total_load(int t) const {
  double total = 0;
  for (const Series& site : load) total += site[t];
  return total;
}

bool Problem::wants_reserve(const Design& design, int t) const {
  if (design.reserve_class == no_reserve) return false;
  const std::vector<int>& given = reserve_classes[design.reserve_class];
  return std::any_of(given.begin(), given.end(), [&](int r) { return reserves[r].mw[t] > 0; });
}

Problem make_problem(const Case& input) {
  const Layout layout(input);
  Problem problem{.periods = input.periods,
                  .hours = input.period_minutes / 60,
                  .capacity = Series(input.periods, 0)};
  set_sites(problem, input, layout);
  set_sources_and_load(problem, input, layout);
  for (int t = 0; t < std::ssize(input.capacity_margin); ++t)
    problem.capacity[t] = (1 + input.capacity_margin[t]) * problem.total_load(t);
  for (const Reserve& reserve : input.reserves) {
    problem.reserves.push_back(
        {reserve.mw, reserve.shortfall_cost_per_mwh.value_or(no_limit) * problem.hours});
  }
  for (const Storage& store : input.storage)
    problem.stores.push_back({store, problem.site_of_bus[layout.bus(store.bus)]});
  for (const Unit& unit : input.units) {
    Design& design = problem.plants.emplace_back(make_plant(unit, input)).design;
    design.site = problem.site_of_bus[layout.bus(unit.bus)];
    design.reserve_class = reserve_class_of(unit, input, problem.reserve_classes);
  }
  return problem;
}

OtherSupply other_supply(const Problem& problem) {
  const Series zeros(problem.periods, 0);
  OtherSupply supply{zeros, zeros, zeros};
  for (const Source& source : problem.sources) {
    supply.least[source.period] += source.low;
    (source.is_shortage ? supply.most_shortage : supply.most)[source.period] += source.high;
  }
  for (const Store& store : problem.stores) {
    for (int t = 0; t < problem.periods; ++t) {
      supply.least[t] -= store.data.by_period[t].max_charge_mw;
      supply.most[t] += store.data.by_period[t].max_discharge_mw;
    }
  }
  return supply;
}

}  // namespace ucsolve
