#include "pricing/prices.hpp"

#include <algorithm>

namespace ucsolve {

ByProduct demand_of(const Problem& problem) {
  ByProduct demand(problem.periods);
  std::copy(problem.load.begin(), problem.load.end(), demand.of(Product::energy).begin());
  std::copy(problem.reserve.begin(), problem.reserve.end(), demand.of(Product::reserve).begin());
  std::copy(problem.capacity.begin(), problem.capacity.end(), demand.of(Product::capacity).begin());
  return demand;
}

double system_value(const Problem& problem, const Prices& prices) {
  double value = prices.dot(demand_of(problem));
  for (int t = 0; t < problem.periods; ++t) {
    const double price = prices.of(Product::energy)[t];
    value -= price * (price > 0 ? problem.renewable_max[t] : problem.renewable_min[t]);
  }
  return value;
}

Prices merit_order_prices(const Problem& problem) {
  struct Offer {
    double price;
    double mw;
  };
  std::vector<Offer> offers;
  for (const Plant& plant : problem.plants) {
    const Design& design = plant.design;
    if (design.max_mw > 0)
      offers.push_back({design.corner_cost.back() / design.max_mw, design.max_mw});
  }
  std::stable_sort(offers.begin(), offers.end(),
                   [](const Offer& a, const Offer& b) { return a.price < b.price; });
  Prices prices(problem.periods);
  for (int t = 0; t < problem.periods; ++t) {
    double missing = problem.load[t] - problem.renewable_max[t];
    for (size_t next = 0; next < offers.size() && missing > 0; ++next) {
      prices.of(Product::energy)[t] = offers[next].price;
      missing -= offers[next].mw;
    }
  }
  return prices;
}

}  // namespace ucsolve
