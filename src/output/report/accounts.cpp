#include "output/report/accounts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>

#include "data/case/fuels.hpp"
#include "data/case/layout.hpp"
#include "data/case/nesting.hpp"
#include "solver/check/check.hpp"

namespace ucsolve {
namespace {

using Accounts = std::vector<AssetAccount>;  // Of one asset, by part of the horizon.

class Accountant {
 public:
  Accountant(const Case& input, const Schedule& schedule, const MarketPrices* prices,
             const std::vector<int>& part_of)
      : input_(input),
        schedule_(schedule),
        prices_(prices),
        part_of_(part_of),
        hours_(input.period_minutes / 60),
        layout_(input),
        reached_(reserves_reached(input)) {}

  Accounts unit(int g) const {
    const Unit& unit = input_.units[g];
    const UnitSchedule& schedule = schedule_.units[g];
    Accounts accounts = opened(AssetAccount::Of::unit, g, unit, schedule.power);
    const Plant plant = make_plant(unit, input_);
    const Trajectory trajectory = trajectory_of(plant, schedule);
    const Series totals = period_costs(plant, trajectory);
    const auto quadratic = [&](double mw) { return unit.exact_quadratic_cost * mw * mw * hours_; };
    for (int t = 0; t < input_.periods; ++t) {
      AssetAccount& account = accounts[part_of_[t]];
      if (schedule.on[t] != 1) {
        account.stop_costs += totals[t];
        account.curve_mwh += hours_ * schedule.power[t];
        continue;
      }
      const Bid& bid = plant.in(trajectory.on[t]).design.at(t);
      const double running = bid.period_cost(schedule.power[t]);
      const double at_minimum = bid.corner_cost.front() + quadratic(bid.min_mw);
      account.at_minimum += at_minimum;
      account.running += running + quadratic(schedule.power[t]) - at_minimum;
      account.start_costs += totals[t] - running;
      if (prices_ && std::ssize(prices_->capacity) == input_.periods)
        account.revenue += hours_ * plant.design.at(t).max_mw * prices_->capacity[t];
    }
    add_burning(accounts, unit, schedule);
    for (size_t r = 0; r < input_.reserves.size(); ++r)
      add_reserve(accounts, unit.reserve_offers, r, given_to(input_, schedule, r),
                  [&](size_t t) { return mode_in(unit, schedule, t); });
    return accounts;
  }

  Accounts renewable(int k) const {
    const Renewable& source = input_.renewables[k];
    const Series& mw = schedule_.renewables[k].power;
    Accounts accounts = opened(AssetAccount::Of::renewable, k, source, mw);
    for (int t = 0; t < input_.periods; ++t) {
      AssetAccount& account = accounts[part_of_[t]];
      account.running += hours_ * mw[t] * cost_per_mwh(source, input_, t);
      account.curtailed_mwh += hours_ * std::max(0.0, source.max_mw[t] - std::max(0.0, mw[t]));
      account.co2_t += hours_ * mw[t] * source.co2_per_mwh;
    }
    return accounts;
  }

  Accounts store(int k) const {
    const Storage& store = input_.storage[k];
    const StorageSchedule& schedule = schedule_.storage[k];
    Accounts accounts = opened(AssetAccount::Of::store, k, store, schedule.discharge);
    const int bus = layout_.bus(store.bus);
    for (int t = 0; t < input_.periods; ++t) {
      AssetAccount& account = accounts[part_of_[t]];
      const StoragePeriod& period = store.by_period[t];
      account.running +=
          hours_ * (period.charge_cost_per_mwh * schedule.charge[t] +
                    period.discharge_cost_per_mwh * schedule.discharge[t] +
                    period.spill_cost_per_mwh * (schedule.spill.empty() ? 0 : schedule.spill[t]) +
                    period.level_cost_per_mwh * schedule.level[t]);
      account.charged_mwh += hours_ * schedule.charge[t];
      if (prices_) account.revenue -= hours_ * schedule.charge[t] * prices_->bus[bus][t];
    }
    accounts.back().final_value = store.final_value_per_mwh * schedule.level.back();
    for (size_t r = 0; r < schedule.reserves.size(); ++r)
      add_reserve(accounts, store.reserve_offers, r, schedule.reserves[r],
                  [](size_t) { return nullptr; });
    return accounts;
  }

 private:
  // The starts, the fuel and the CO2.
  void add_burning(Accounts& accounts, const Unit& unit, const UnitSchedule& schedule) const {
    const InitialState opening = unit.initial.state;
    bool was_on = opening == InitialState::free ? schedule.on[0] == 1 : opening == InitialState::on;
    double hours_off = opening == InitialState::off ? unit.initial.hours : was_on ? 0 : no_limit;
    for (int t = 0; t < input_.periods; ++t) {
      AssetAccount& account = accounts[part_of_[t]];
      const bool on = schedule.on[t] == 1;
      const UnitMode* mode = mode_in(unit, schedule, t);
      const Fuel* fuel = fuel_in_mode(input_, unit, mode);
      double burnt = on ? hours_ * curve_at(fuel_curve_in(unit, mode), &FuelPoint::fuel_per_h,
                                            schedule.power[t])
                        : 0;
      if (on && !was_on) {
        account.starts += 1;
        if (const StartupCost* tier = startup_tier(unit, hours_off)) burnt += tier->fuel;
      }
      account.fuel += burnt;
      account.co2_t +=
          (fuel ? burnt * fuel->co2_per_fuel : 0) + hours_ * schedule.power[t] * unit.co2_per_mwh;
      hours_off = on ? 0 : hours_off + hours_;
      was_on = on;
    }
  }

  // A MW earns the price of each reserve that it counts toward.
  void add_reserve(Accounts& accounts, const std::vector<ReserveOffer>& offers, size_t r,
                   const Series& mw, const std::function<const UnitMode*(size_t)>& mode_at) const {
    const auto offer = std::ranges::find(offers, input_.reserves[r].name, &ReserveOffer::name);
    const bool is_priced = prices_ && prices_->reserve.size() == input_.reserves.size();
    for (size_t t = 0; t < mw.size(); ++t) {
      AssetAccount& account = accounts[part_of_[t]];
      const ReserveOffer* terms = offer_in_mode(mode_at(t), input_.reserves[r]);
      if (!terms && offer != offers.end()) terms = &*offer;
      if (terms) account.reserve_costs += hours_ * mw[t] * terms->cost_per_mwh;
      if (!is_priced) continue;
      for (const int other : reached_[r])
        account.revenue += hours_ * mw[t] * prices_->reserve[other][t];
    }
  }

  template <class Thing>
  Accounts opened(AssetAccount::Of of, int index, const Thing& thing, const Series& output) const {
    Accounts accounts(
        part_of_.back() + 1,
        {.of = of, .index = index, .name = thing.name, .kind = thing.kind, .output = &output});
    const int bus = layout_.bus(thing.bus);
    for (int t = 0; t < input_.periods; ++t) {
      accounts[part_of_[t]].mwh += hours_ * output[t];
      accounts[part_of_[t]].revenue += prices_ ? hours_ * output[t] * prices_->bus[bus][t] : NAN;
    }
    return accounts;
  }

  const Case& input_;
  const Schedule& schedule_;
  const MarketPrices* prices_;
  const std::vector<int>& part_of_;
  double hours_;
  Layout layout_;
  std::vector<std::vector<int>> reached_;
};

}  // namespace

const Series& given_to(const Case& input, const UnitSchedule& unit, size_t reserve) {
  static const Series nothing;
  if (!unit.reserves.empty()) return unit.reserves[reserve];
  return input.reserves.size() == 1 && input.reserves[0].direction == ReserveDirection::up
             ? unit.reserve
             : nothing;
}

bool fit_case(const std::optional<MarketPrices>& prices, const Case& input) {
  const auto fits = [&](const Table& table) {
    return std::all_of(table.begin(), table.end(),
                       [&](const Series& series) { return std::ssize(series) == input.periods; });
  };
  return prices && prices->bus.size() == std::max<size_t>(1, input.buses.size()) &&
         fits(prices->bus) && fits(prices->reserve);
}

std::vector<Accounts> make_accounts(const Case& input, const Schedule& schedule,
                                    const std::optional<MarketPrices>& prices,
                                    const std::vector<int>& part_of) {
  const Accountant accountant(input, schedule,
                              prices && fit_case(prices, input) ? &*prices : nullptr, part_of);
  std::vector<Accounts> accounts;
  accounts.reserve(input.units.size() + input.renewables.size() + input.storage.size());
  for (int g = 0; g < std::ssize(input.units); ++g) accounts.push_back(accountant.unit(g));
  for (int k = 0; k < std::ssize(input.renewables); ++k)
    accounts.push_back(accountant.renewable(k));
  for (int k = 0; k < std::ssize(input.storage); ++k) accounts.push_back(accountant.store(k));
  return accounts;
}

std::vector<AssetAccount> make_accounts(const Case& input, const Schedule& schedule,
                                        const std::optional<MarketPrices>& prices) {
  std::vector<AssetAccount> accounts;
  for (Accounts& parts : make_accounts(input, schedule, prices, std::vector(input.periods, 0)))
    accounts.push_back(std::move(parts.front()));
  return accounts;
}

std::string kind_label(const std::string& kind, AssetAccount::Of of) {
  constexpr std::array without_kind{"Other units", "Renewables", "Storage"};
  return kind.empty() ? without_kind[static_cast<size_t>(of)] : kind;
}

std::vector<KindTotal> kinds_of(const std::vector<AssetAccount>& accounts) {
  if (std::all_of(accounts.begin(), accounts.end(),
                  [](const AssetAccount& a) { return a.kind.empty(); }))
    return {};
  std::vector<KindTotal> kinds;
  std::map<std::string, size_t> places;
  for (const AssetAccount& account : accounts) {
    const std::string label = kind_label(account.kind, account.of);
    const auto [place, is_new] = places.try_emplace(label, kinds.size());
    if (is_new) kinds.push_back({label, account.of});
    KindTotal& kind = kinds[place->second];
    kind.members.push_back(&account);
    kind.mwh += account.mwh;
    kind.cost += account.cost();
  }
  std::stable_sort(kinds.begin(), kinds.end(),
                   [](const KindTotal& a, const KindTotal& b) { return a.mwh > b.mwh; });
  return kinds;
}

}  // namespace ucsolve
