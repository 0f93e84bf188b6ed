#include "solver/decomposition/prices.hpp"

#include <algorithm>
#include <map>

namespace ucsolve {
namespace {

// By period: the cost, at full output, of the last unit or renewable that the load needs.
Series merit_order(const Problem& problem) {
  struct Offer {
    double price;
    double mw;
  };
  const auto sort = [](std::vector<Offer>& offers) {
    std::stable_sort(offers.begin(), offers.end(),
                     [](const Offer& a, const Offer& b) { return a.price < b.price; });
  };
  std::vector<Offer> units;
  for (const Plant& plant : problem.plants) {
    const Bid& bid = plant.design.at(0);
    if (bid.max_mw > 0) units.push_back({bid.corner_cost.back() / bid.max_mw, bid.max_mw});
  }
  sort(units);
  std::vector<std::vector<Offer>> others(problem.periods);
  for (const Source& source : problem.sources) {
    if (!source.is_penalty() && source.high > 0)
      others[source.period].push_back({source.cost, source.high});
  }
  Series prices(problem.periods, 0);
  for (int t = 0; t < problem.periods; ++t) {
    sort(others[t]);
    auto unit = units.begin();
    auto other = others[t].begin();
    for (double missing = problem.total_load(t);
         missing > 0 && (unit != units.end() || other != others[t].end());) {
      const bool takes_unit =
          other == others[t].end() || (unit != units.end() && unit->price < other->price);
      const Offer& offer = takes_unit ? *unit++ : *other++;
      prices[t] = offer.price;
      missing -= offer.mw;
    }
  }
  return prices;
}

void pay(const Entry& entry, double dual, int t, Prices& prices) {
  (entry.mode != none                  ? prices.in_mode(entry.mode, entry.product)
   : entry.product == Product::reserve ? prices.of_offer(entry.offer)
                                       : prices.of(entry.product))[t] += dual * entry.factor;
}

}  // namespace

double PriceList::energy(int site, int t) const {
  const std::vector<EnergyRow>& rows = system->energy_rows[t];
  const Problem& problem = system->problem();
  double price = duals[rows[problem.island_of_site[site]].row];
  for (auto row = rows.begin() + problem.islands; row != rows.end(); ++row) {
    if (duals[row->row] != 0) price += duals[row->row] * system->factor(*row, site);
  }
  return price;
}

void PriceList::fill(const Design& design, Prices& prices) const {
  int modes = 0;
  for (const Term& term : design.terms) modes = std::max(modes, term.mode + 1);
  prices.clear(design.offers.size(), modes);
  for (int t = 0; t < prices.periods(); ++t) {
    prices.of(Product::energy)[t] = energy(design.site, t);
    system->each_entry(design, t,
                       [&](const Entry& entry) { pay(entry, duals[entry.row], t, prices); });
  }
}

void PriceList::fill_for_store(int store, Prices& prices) const {
  prices.clear(0);
  for (int t = 0; t < prices.periods(); ++t) {
    prices.of(Product::energy)[t] = energy(system->problem().stores[store].site, t);
    for (const Entry& entry : system->entries_of(store, t)) pay(entry, duals[entry.row], t, prices);
  }
}

double PriceList::system_value() const {
  const Vectors& vectors = system->vectors;
  Series reduced = vectors.cost;
  for (int t = 0; t < system->problem().periods; ++t) {
    for (const Injection& injection : system->injections[t])
      reduced[injection.column] -= energy(injection.site, t);
  }
  long double value = 0;
  for (int row = 0; row < vectors.rows(); ++row) {
    value += duals[row] * vectors.row_lower[row];
    for (const auto& [column, coefficient] : system->rows[row].terms)
      reduced[column] -= duals[row] * coefficient;
  }
  for (int column = 0; column < vectors.columns(); ++column) {
    value += reduced[column] *
             (reduced[column] > 0 ? vectors.column_lower : vectors.column_upper)[column];
  }
  return static_cast<double>(value);
}

Series restated(const Series& by_row, const System& from, const System& to, double for_new) {
  Series figures(by_row.begin(), by_row.begin() + to.first_limit_row);
  figures.resize(to.vectors.rows(), for_new);
  for (int t = 0; t < to.problem().periods && to.watchlist(); ++t) {
    std::map<LimitKey, double> known;
    for (const EnergyRow& row : from.energy_rows[t]) {
      if (row.flow) known[row.limit] = by_row[row.row];
    }
    for (const EnergyRow& row : to.energy_rows[t]) {
      if (const auto entry = known.find(row.limit); row.flow && entry != known.end())
        figures[row.row] = entry->second;
    }
  }
  return figures;
}

PriceList restated(const PriceList& prices, std::shared_ptr<const System> system) {
  Series duals = restated(prices.duals, *prices.system, *system, 0);
  return {std::move(system), std::move(duals)};
}

double typical_price(const Problem& problem) {
  double typical = 0;
  for (const double price : merit_order(problem)) typical = std::max(typical, std::abs(price));
  return typical > 0 ? typical : 1;
}

PriceList merit_order_prices(const Problem& problem) {
  PriceList prices{std::make_shared<const System>(problem), {}};
  prices.duals.resize(prices.system->vectors.rows());
  const Series by_period = merit_order(problem);
  for (int t = 0; t < problem.periods; ++t) {
    for (int island = 0; island < problem.islands; ++island)
      prices.duals[prices.system->energy_rows[t][island].row] = by_period[t];
  }
  return prices;
}

}  // namespace ucsolve
