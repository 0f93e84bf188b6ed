#include "output/report/expectation.hpp"

#include <algorithm>

#include "data/case/scenarios.hpp"

namespace ucsolve {
namespace {

// Keeps a running mean, in which the newest value has this weight. What is absent counts as 0.
struct Mean {
  double weight;

  void operator()(double& mean, double value) const { mean += weight * (value - mean); }
  template <class Item>
  void operator()(std::vector<Item>& means, const std::vector<Item>& items) const {
    means.resize(std::max(means.size(), items.size()));
    const Item absent{};
    for (size_t k = 0; k < means.size(); ++k)
      (*this)(means[k], k < items.size() ? items[k] : absent);
  }
  template <class Thing, class... Field>
  void of(Thing& mean, const Thing& thing, Field... fields) const {
    ((*this)(mean.*fields, thing.*fields), ...);
  }

  void operator()(int& any, int on) const { any = std::max(any, on); }
  void operator()(UnitSchedule& mean, const UnitSchedule& unit) const {
    of(mean, unit, &UnitSchedule::on, &UnitSchedule::power);
  }
  void operator()(PowerSchedule& mean, const PowerSchedule& source) const {
    of(mean, source, &PowerSchedule::power);
  }
  void operator()(StorageSchedule& mean, const StorageSchedule& store) const {
    of(mean, store, &StorageSchedule::charge, &StorageSchedule::discharge, &StorageSchedule::level,
       &StorageSchedule::spill);
  }
  void operator()(Bus& mean, const Bus& bus) const { of(mean, bus, &Bus::load_mw); }
  void operator()(Renewable& mean, const Renewable& source) const {
    of(mean, source, &Renewable::max_mw);
  }
  void operator()(StoragePeriod& mean, const StoragePeriod& period) const {
    of(mean, period, &StoragePeriod::inflow_mw);
  }
  void operator()(Storage& mean, const Storage& store) const {
    of(mean, store, &Storage::by_period);
  }
};

}  // namespace

Expectation::Expectation(const Case& whole, const std::vector<Served>& served)
    : input(without_scenarios(whole)) {
  const Spread shares = spread_of(served, [](const Served&) { return 0.0; });
  const bool has_prices = std::all_of(served.begin(), served.end(), [&](const Served& one) {
    return fit_case(one.result->prices, whole);
  });
  double so_far = 0;
  for (size_t k = 0; k < served.size(); ++k) {
    const Result& result = *served[k].result;
    const Schedule& own = *served[k].schedule;
    const Case scenario = scenario_case(whole, static_cast<int>(served[k].scenario));
    const double share = shares.rising()[k].probability;
    so_far += share;
    const Mean mean{so_far > 0 ? share / so_far : 1};
    mean.of(input, scenario, &Case::load_mw, &Case::buses, &Case::renewables, &Case::storage);
    mean.of(schedule, own, &Schedule::units, &Schedule::renewables, &Schedule::flexible_loads,
            &Schedule::storage, &Schedule::shortage, &Schedule::surplus, &Schedule::links);
    if (has_prices && result.prices) {
      if (!prices) prices = MarketPrices{.kind = result.prices->kind};
      mean.of(*prices, *result.prices, &MarketPrices::bus, &MarketPrices::reserve);
    }
    add_scenario(books, make_books(scenario, own, check(scenario, own), result.prices), share);
  }
  for (AssetAccount& asset : books.assets) {
    asset.output = asset.of == AssetAccount::Of::unit ? &schedule.units[asset.index].power
                   : asset.of == AssetAccount::Of::renewable
                       ? &schedule.renewables[asset.index].power
                       : &schedule.storage[asset.index].discharge;
  }
}

}  // namespace ucsolve
