#include "decomposition/prices.hpp"

#include <algorithm>

namespace ucsolve {

double PriceList::energy(int site, int t) const {
  double price = 0;
  for (const EnergyRow& row : system->energy_rows[t]) {
    if (duals[row.row] != 0) price += duals[row.row] * system->factor(row, site);
  }
  return price;
}

void PriceList::fill(const Design& design, Prices& prices) const {
  for (int t = 0; t < prices.periods(); ++t) {
    prices.of(Product::energy)[t] = energy(design.site, t);
    prices.of(Product::reserve)[t] = of_row(system->reserve_row(design, t));
    prices.of(Product::capacity)[t] = of_row(system->capacity_rows[t]);
  }
}

double PriceList::system_value() const {
  const Vectors& vectors = system->vectors;
  Series reduced = vectors.cost;
  double value = 0;
  for (int row = 0; row < vectors.rows(); ++row) {
    value += duals[row] * vectors.row_lower[row];
    for (const auto& [column, coefficient] : system->rows[row].terms)
      reduced[column] -= duals[row] * coefficient;
  }
  for (int column = 0; column < vectors.columns(); ++column) {
    value += reduced[column] *
             (reduced[column] > 0 ? vectors.column_lower : vectors.column_upper)[column];
  }
  return value;
}

PriceList merit_order_prices(const Problem& problem) {
  struct Offer {
    double price;
    double mw;
  };
  std::vector<Offer> offers;
  for (const Plant& plant : problem.plants) {
    const Stage& stage = plant.design.at(0);
    if (stage.max_mw > 0) offers.push_back({stage.corner_cost.back() / stage.max_mw, stage.max_mw});
  }
  std::stable_sort(offers.begin(), offers.end(),
                   [](const Offer& a, const Offer& b) { return a.price < b.price; });
  PriceList prices{std::make_shared<const System>(problem), {}};
  prices.duals.resize(prices.system->vectors.rows());
  const OtherSupply other = other_supply(problem);
  for (int t = 0; t < problem.periods; ++t) {
    double missing = problem.total_load(t) - other.most[t];
    double price = 0;
    for (size_t next = 0; next < offers.size() && missing > 0; ++next) {
      price = offers[next].price;
      missing -= offers[next].mw;
    }
    for (int island = 0; island < problem.islands; ++island)
      prices.duals[prices.system->energy_rows[t][island].row] = price;
  }
  return prices;
}

}  // namespace ucsolve
