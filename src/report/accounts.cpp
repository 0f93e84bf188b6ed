#include "report/accounts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "case/layout.hpp"

namespace ucsolve {
namespace {

class Accountant {
 public:
  Accountant(const Case& input, const Schedule& schedule, const MarketPrices* prices)
      : input_(input), schedule_(schedule), prices_(prices), layout_(input) {}

  PlantAccount unit(int g) const {
    const Unit& unit = input_.units[g];
    const UnitSchedule& schedule = schedule_.units[g];
    PlantAccount account = opened(PlantAccount::Of::unit, g, unit, schedule.power);
    const Plant plant = make_plant(unit, input_);
    const Series totals =
        period_costs(plant, {{schedule.on.begin(), schedule.on.end()}, schedule.power});
    Series online(input_.periods, 0);
    for (int t = 0; t < input_.periods; ++t) {
      if (schedule.on[t] != 1) {
        account.stop_costs += totals[t];
        continue;
      }
      const Stage& stage = plant.design.at(t);
      const double running = stage.period_cost(schedule.power[t]);
      const auto quadratic = [&](double mw) {
        return unit.exact_quadratic_cost * mw * mw * hours();
      };
      const double at_minimum = stage.corner_cost.front() + quadratic(stage.min_mw);
      account.at_minimum += at_minimum;
      account.running += running + quadratic(schedule.power[t]) - at_minimum;
      account.start_costs += totals[t] - running;
      const bool starts =
          t == 0 ? unit.initial.state == InitialState::off : schedule.on[t - 1] != 1;
      account.starts += starts ? 1 : 0;
      online[t] = stage.max_mw;
    }
    if (!prices_) return account;
    account.revenue += paid_for(online, prices_->capacity);
    for (size_t r = 0; r < std::min(prices_->reserve.size(), input_.reserves.size()); ++r) {
      if (input_.reserves.size() == 1 || !schedule.reserves.empty())
        account.revenue +=
            paid_for(input_.reserves.size() == 1 ? schedule.reserve : schedule.reserves[r],
                     prices_->reserve[r]);
    }
    return account;
  }

  PlantAccount renewable(int k) const {
    const Renewable& source = input_.renewables[k];
    PlantAccount account =
        opened(PlantAccount::Of::renewable, k, source, schedule_.renewables[k].power);
    account.running = paid_for(*account.output, source.cost_per_mwh);
    return account;
  }

  PlantAccount store(int k) const {
    const Storage& store = input_.storage[k];
    const StorageSchedule& schedule = schedule_.storage[k];
    PlantAccount account = opened(PlantAccount::Of::store, k, store, schedule.discharge);
    for (int t = 0; t < input_.periods; ++t) {
      account.running +=
          hours() * (store.by_period[t].charge_cost_per_mwh * schedule.charge[t] +
                     store.by_period[t].discharge_cost_per_mwh * schedule.discharge[t]);
    }
    account.revenue -= value_at(store.bus, schedule.charge);
    return account;
  }

 private:
  double hours() const { return input_.period_minutes / 60; }

  double paid_for(const Series& mw, const Series& per_mwh) const {
    if (per_mwh.size() != mw.size()) return 0;
    return hours() * std::inner_product(mw.begin(), mw.end(), per_mwh.begin(), 0.0);
  }

  double value_at(const std::string& bus, const Series& mw) const {
    return prices_ ? paid_for(mw, prices_->bus[layout_.bus(bus)]) : NAN;
  }

  template <class Thing>
  PlantAccount opened(PlantAccount::Of of, int index, const Thing& thing,
                      const Series& output) const {
    return {.of = of,
            .index = index,
            .name = thing.name,
            .kind = thing.kind,
            .output = &output,
            .mwh = hours() * std::accumulate(output.begin(), output.end(), 0.0),
            .revenue = value_at(thing.bus, output)};
  }

  const Case& input_;
  const Schedule& schedule_;
  const MarketPrices* prices_;
  Layout layout_;
};

}  // namespace

bool fit_case(const std::optional<MarketPrices>& prices, const Case& input) {
  const auto fits = [&](const Table& table) {
    return std::all_of(table.begin(), table.end(),
                       [&](const Series& series) { return std::ssize(series) == input.periods; });
  };
  return prices && prices->bus.size() == std::max<size_t>(1, input.buses.size()) &&
         fits(prices->bus) && fits(prices->reserve);
}

std::vector<PlantAccount> make_accounts(const Case& input, const Schedule& schedule,
                                        const std::optional<MarketPrices>& prices) {
  const Accountant accountant(input, schedule,
                              prices && fit_case(prices, input) ? &*prices : nullptr);
  std::vector<PlantAccount> accounts;
  accounts.reserve(input.units.size() + input.renewables.size() + input.storage.size());
  for (int g = 0; g < std::ssize(input.units); ++g) accounts.push_back(accountant.unit(g));
  for (int k = 0; k < std::ssize(input.renewables); ++k)
    accounts.push_back(accountant.renewable(k));
  for (int k = 0; k < std::ssize(input.storage); ++k) accounts.push_back(accountant.store(k));
  return accounts;
}

std::vector<KindTotal> kinds_of(const std::vector<PlantAccount>& accounts) {
  constexpr std::array without_kind{"Other units", "Renewables", "Storage"};
  if (std::all_of(accounts.begin(), accounts.end(),
                  [](const PlantAccount& a) { return a.kind.empty(); }))
    return {};
  std::vector<KindTotal> kinds;
  std::map<std::string, size_t> places;
  for (const PlantAccount& account : accounts) {
    const std::string label =
        account.kind.empty() ? without_kind[static_cast<size_t>(account.of)] : account.kind;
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
