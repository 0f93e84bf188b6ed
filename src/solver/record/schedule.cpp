#include "solver/record/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "data/case/layout.hpp"
#include "data/case/size.hpp"
#include "solver/check/check.hpp"
#include "solver/network/watchlist.hpp"
#include "solver/record/reserve_shares.hpp"

namespace ucsolve {
namespace {

struct TidyMw {
  explicit TidyMw(double factor) : power(factor), tidy(1e-9 / factor) {}
  double operator()(double mw) const { return tidy(mw / power) * power; }

  double power;
  Tidy tidy;
};

double share(double wanted, double room) {
  return room > 0 ? std::clamp(wanted / room, 0.0, 1.0) : 0;
}

// The one upward reserve of a plain case needs no list by name.
bool lists_reserves(const Case& input) {
  const auto gives_offline = [](const Unit& unit) {
    return std::ranges::any_of(unit.reserve_offers,
                               [](const ReserveOffer& offer) { return offer.offline_mw > 0; });
  };
  return input.reserves.size() > 1 || std::ranges::any_of(input.units, gives_offline) ||
         (!input.reserves.empty() && input.reserves[0].direction == ReserveDirection::down);
}

Table by_reserve(const Problem& problem, const Ties& ties, const Series& shares,
                 const TidyMw& tidy) {
  Table given(problem.reserves.size(), Series(problem.periods, 0));
  for (const Offer& offer : ties.offers) {
    for (int t = 0; t < problem.periods; ++t)
      given[offer.reserve][t] += tidy(shares[ties.index_of(offer) * problem.periods + t]);
  }
  return given;
}

UnitSchedule unit_schedule(const Problem& problem, int g, bool names_modes,
                           const Trajectory& trajectory, const Series& shares, const TidyMw& tidy) {
  const Plant& plant = problem.plants[g];
  const Series& leftover = problem.leftover_output[g];
  UnitSchedule unit{{trajectory.on.begin(), trajectory.on.end()},
                    {},
                    Series(problem.periods, 0),
                    by_reserve(problem, plant.design, shares, tidy)};
  unit.power.reserve(problem.periods);
  for (int t = 0; t < problem.periods; ++t) {
    const Plant& band = plant.in(trajectory.on[t]);
    const Bid& bid = band.design.at(t);
    unit.on[t] = std::min(unit.on[t], 1);
    if (names_modes) unit.mode.push_back(band.mode);
    unit.power.push_back(unit.on[t] ? std::clamp(tidy(trajectory.power[t]), bid.min_mw, bid.max_mw)
                                    : curve_output(plant, trajectory.on, t) +
                                          (t < std::ssize(leftover) ? leftover[t] : 0));
    for (const Offer& offer : plant.design.offers_of(Room::up)) {
      if (unit.on[t]) unit.reserve[t] = tidy(unit.reserve[t] + unit.reserves[offer.reserve][t]);
    }
  }
  return unit;
}

// Where nothing depends on a store's level, a solver is as glad to spill water as to keep it.
void keep_spilled_water(const Store& store, StorageSchedule& schedule) {
  const std::vector<StoragePeriod>& limits = store.data.by_period;
  for (int t = 0; t < store.periods(); ++t) {
    if (limits[t].spill_cost_per_mwh != 0 || store.level_cost(t) != 0) return;
  }
  if (store.data.cyclic || !store.terms.empty() || !store.offers_of(Room::down).empty()) return;
  // The most by which each level may rise, if later periods spill all that they can.
  Series room(store.periods());
  for (int t = store.periods() - 1; t >= 0; --t) {
    room[t] = std::max(0.0, limits[t].max_level_mwh - schedule.level[t]);
    if (t + 1 == store.periods() || limits[t + 1].loss_per_period == 1) continue;
    const double unspilled =
        store.per_inflow(t + 1) * (limits[t + 1].inflow_mw - schedule.spill[t + 1]);
    room[t] = std::min(room[t], (room[t + 1] + unspilled) / (1 - limits[t + 1].loss_per_period));
  }
  double kept = 0;
  for (int t = 0; t < store.periods(); ++t) {
    const double spare =
        kept * (1 - limits[t].loss_per_period) + store.per_inflow(t) * schedule.spill[t];
    schedule.level[t] += kept = std::min(spare, room[t]);
    schedule.spill[t] = (spare - kept) / store.per_inflow(t);
  }
}

StorageSchedule store_schedule(const Problem& problem, const Store& store, StorageSchedule schedule,
                               Series shares, const TidyMw& tidy) {
  if (store.has_inflow()) {
    keep_spilled_water(store, schedule);
  } else {
    schedule.spill.clear();
  }
  for (Series* series : {&schedule.charge, &schedule.discharge, &schedule.level, &schedule.spill})
    std::ranges::transform(*series, series->begin(),
                           [&](double mw) { return tidy(mw / store.count); });
  for (double& mw : shares) mw /= store.count;
  if (!store.data.reserve_offers.empty())
    schedule.reserves = by_reserve(problem, store, shares, tidy);
  return schedule;
}

Schedule schedule_with(const ReserveShares& shares, const Case& input, const Problem& problem,
                       const Plan& plan, double power) {
  const TidyMw tidy(power);
  const bool lists = lists_reserves(input);
  Schedule schedule{.links = plan.links};
  for (int g = 0; g < problem.size(); ++g) {
    schedule.units.push_back(unit_schedule(problem, g, !input.units[g].modes.empty(),
                                           plan.plants[g], shares.units[g], tidy));
    if (!lists) schedule.units.back().reserves.clear();
  }
  for (const int s : problem.pool_of_store)
    schedule.storage.push_back(
        store_schedule(problem, problem.stores[s], plan.storage[s], shares.stores[s], tidy));
  for (size_t k = 0; k < schedule.links.size(); ++k) {
    if (const int back = problem.links[k].back; back != none)
      std::ranges::transform(plan.links[k], plan.links[back], schedule.links[k].begin(),
                             std::minus());
  }
  schedule.links.resize(input.links.size());
  for (Series& flow : schedule.links) std::ranges::transform(flow, flow.begin(), tidy);

  // One part of each period's source, which runs from `from` to `to` as the source runs from low to
  // high.
  const auto part_of = [&](const std::vector<int>& sources, const Series& from, const Series& to) {
    Series part(problem.periods, 0);
    for (int t = 0; t < problem.periods; ++t) {
      if (sources[t] < 0) continue;
      const Source& source = problem.sources[sources[t]];
      part[t] = tidy(std::lerp(
          from[t], to[t], share(plan.sources[sources[t]] - source.low, source.high - source.low)));
    }
    return part;
  };
  const Series zeros(problem.periods, 0);
  for (size_t g = 0; g < input.renewables.size(); ++g) {
    schedule.renewables.push_back({part_of(problem.renewable_sources[g], input.renewables[g].min_mw,
                                           input.renewables[g].max_mw)});
  }
  for (size_t f = 0; f < input.flexible_loads.size(); ++f) {
    schedule.flexible_loads.push_back(
        {part_of(problem.flexible_sources[f], input.flexible_loads[f].max_mw, zeros)});
  }
  const Table loads = bus_loads(input);
  for (size_t bus = 0; bus < problem.shortage_sources.size(); ++bus) {
    schedule.shortage.push_back(part_of(problem.shortage_sources[bus], zeros, loads[bus]));
  }
  // The buses of one site dump at one price, so the first does it for all.
  std::vector<bool> has_dumped(problem.sites(), false);
  for (size_t bus = 0; bus < problem.surplus_sources.size(); ++bus) {
    Series& dumped = schedule.surplus.emplace_back(zeros);
    for (int t = 0; t < problem.periods && !has_dumped[problem.site_of_bus[bus]]; ++t)
      dumped[t] = std::max(0.0, tidy(-plan.sources[problem.surplus_sources[bus][t]]));
    has_dumped[problem.site_of_bus[bus]] = true;
  }
  return schedule;
}

Table limit_sums(const Case& input, const Problem& problem, const Schedule& schedule) {
  if (problem.watchlist) return check_on(problem.watchlist->network(), schedule).limits;
  Audit verdict;
  check_limits(input, schedule, verdict);
  return std::move(verdict.limits);
}

}  // namespace

Schedule make_schedule(const Case& input, const Problem& problem, const Plan& plan, double power) {
  ReserveShares shares = share_reserves(problem, plan);
  if (std::ranges::any_of(problem.reserves, &Requirement::is_counted)) {
    for (Table* givers : {&shares.units, &shares.stores}) {
      for (Series& given : *givers) std::ranges::fill(given, 0);
    }
    const Table others =
        limit_sums(input, problem, schedule_with(shares, input, problem, plan, power));
    shares = share_reserves(problem, plan, input, others);
  }
  return schedule_with(shares, input, problem, plan, power);
}

Plan make_plan(const Case& input, const Problem& problem, const Schedule& schedule, double power) {
  const auto scaled = [&](Series series) {
    series.resize(problem.periods, 0);
    for (double& value : series) value *= power;
    return series;
  };
  Plan plan;
  for (int g = 0; g < problem.size(); ++g)
    plan.plants.push_back(trajectory_of(problem.plants[g], schedule.units[g], power));
  const Series zeros(problem.periods, 0);
  plan.storage.assign(problem.stores.size(), {zeros, zeros, zeros, zeros});
  for (size_t s = 0; s < schedule.storage.size(); ++s) {
    for (const auto series : {&StorageSchedule::charge, &StorageSchedule::discharge,
                              &StorageSchedule::level, &StorageSchedule::spill}) {
      Series& sum = plan.storage[problem.pool_of_store[s]].*series;
      std::ranges::transform(sum, scaled(schedule.storage[s].*series), sum.begin(), std::plus());
    }
  }
  std::ranges::transform(schedule.links, std::back_inserter(plan.links), scaled);
  plan.links.resize(problem.links.size(), zeros);
  for (size_t k = 0; k < schedule.links.size(); ++k) {
    for (int t = 0; t < problem.periods && problem.links[k].back != none; ++t) {
      if (plan.links[k][t] < 0)
        plan.links[problem.links[k].back][t] = -std::exchange(plan.links[k][t], 0);
    }
  }

  for (size_t k = 0; k < plan.links.size(); ++k) {
    const Transfer& link = problem.links[k];
    for (int t = 0; t < problem.periods && link.arrival != none; ++t)
      plan.links[link.arrival][t] =
          t < link.delay ? problem.links[link.arrival].low[t] : plan.links[k][t - link.delay];
  }
  for (const Source& source : problem.sources)
    plan.sources.push_back(source.is_surplus ? 0 : source.low);
  const auto add = [&](const std::vector<int>& sources, const Series& part, const Series& from,
                       double sign) {
    for (int t = 0; t < problem.periods; ++t) {
      if (sources[t] != none) plan.sources[sources[t]] += sign * (power * part[t] - from[t]);
    }
  };
  for (size_t g = 0; g < schedule.renewables.size(); ++g)
    add(problem.renewable_sources[g], schedule.renewables[g].power, input.renewables[g].min_mw, 1);
  for (size_t f = 0; f < schedule.flexible_loads.size(); ++f)
    add(problem.flexible_sources[f], schedule.flexible_loads[f].power,
        input.flexible_loads[f].max_mw, -1);
  for (size_t bus = 0; bus < std::min(schedule.shortage.size(), problem.shortage_sources.size());
       ++bus)
    add(problem.shortage_sources[bus], schedule.shortage[bus], zeros, 1);
  for (size_t bus = 0; bus < std::min(schedule.surplus.size(), problem.surplus_sources.size());
       ++bus)
    add(problem.surplus_sources[bus], schedule.surplus[bus], zeros, -1);
  return plan;
}

}  // namespace ucsolve
