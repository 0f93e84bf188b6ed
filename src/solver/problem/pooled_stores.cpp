#include "solver/problem/pooled_stores.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "data/case/fields.hpp"

namespace ucsolve {
namespace {

bool has_regimes(const Store& store) {
  return std::ranges::any_of(store.data.by_period, [](const StoragePeriod& limits) {
    return limits.min_charge_mw > 0 || limits.min_discharge_mw > 0 || has_two_regimes(limits);
  });
}

Series numbers_of(Storage& data) {
  Series numbers;
  each_value(data, [&]<class Value>(const FieldSpec& /*field*/, const Value& value) {
    if constexpr (std::is_arithmetic_v<Value>) numbers.push_back(value);
  });
  return numbers;
}

// Amounts of power, energy and money grow with the count. Their ratios do not.
void multiply(Store& store) {
  each_value(store.data, [&]<class Value>(const FieldSpec& field, Value& value) {
    if constexpr (std::is_same_v<Value, double>)
      value *= std::pow(store.count, field.type.money + field.type.power);
  });
  for (Offer& offer : store.offers) offer.max_mw *= store.count;
}

}  // namespace

Problem with_pooled_stores(Problem problem) {
  std::map<std::pair<Ties, Series>, int> pools;
  std::vector<Store> stores = std::exchange(problem.stores, {});
  for (size_t s = 0; s < stores.size(); ++s) {
    int& pool = problem.pool_of_store[s] = static_cast<int>(problem.stores.size());
    if (!has_regimes(stores[s]))
      pool = pools.try_emplace({stores[s], numbers_of(stores[s].data)}, pool).first->second;
    if (pool == std::ssize(problem.stores)) {
      problem.stores.push_back(std::move(stores[s]));
    } else {
      ++problem.stores[pool].count;
    }
  }
  for (Store& store : problem.stores) {
    if (store.count > 1) multiply(store);
  }
  return problem;
}

}  // namespace ucsolve
