#include "market/market.hpp"

#include <algorithm>

#include "decomposition/master.hpp"
#include "search/realise.hpp"

namespace ucsolve {
namespace {

constexpr double in_use_mw = 1e-6;

// `values` are those of the system's columns in the solution that has these duals.
bool bears_penalty(const System& system, const Series& duals, const Values& values, int site,
                   int t) {
  if (system.shortfall[t].value(values) > in_use_mw) return true;
  const bool sheds =
      system.shortage[t][system.problem().island_of_site[site]].value(values) > in_use_mw;
  return std::any_of(system.energy_rows[t].begin(), system.energy_rows[t].end(),
                     [&](const EnergyRow& row) {
                       const bool priced_by_penalty =
                           sheds || (row.overload != none && values[row.overload] > in_use_mw);
                       return row.flow && priced_by_penalty &&
                              std::abs(duals[row.row] * system.factor(row, site)) > 1e-9;
                     });
}

MarketPrices tabulate(const Case& input, Pricing kind, const PriceList& list,
                      const Values& values) {
  const System& system = *list.system;
  const Problem& problem = system.problem();
  const auto by_period = [&](const auto& price) {
    Series series;
    for (int t = 0; t < problem.periods; ++t)
      series.push_back(std::round(price(t) / problem.hours * 1e9) / 1e9 + 0.0);
    return series;
  };
  MarketPrices prices{.kind = kind};
  const Table loads = bus_loads(input);
  for (size_t bus = 0; bus < loads.size(); ++bus) {
    const int site = problem.site_of_bus[bus];
    Series& price = prices.bus.emplace_back(by_period([&](int t) { return list.energy(site, t); }));
    prices.energy.push_back(by_period([&](int t) {
      return list.duals[system.energy_rows[t][problem.island_of_site[site]].row];
    }));
    Series& flags = prices.set_by_penalty.emplace_back();
    for (int t = 0; t < problem.periods; ++t) {
      // One more MW of load can always go unserved.
      const bool capped = !input.shortage_cost_per_mwh.empty() && loads[bus][t] >= 0 &&
                          price[t] >= input.shortage_cost_per_mwh[t] - 1e-6;
      if (capped) price[t] = input.shortage_cost_per_mwh[t];
      flags.push_back(capped || bears_penalty(system, list.duals, values, site, t) ? 1 : 0);
    }
  }
  for (const std::vector<int>& rows : system.requirement_rows)
    prices.reserve.push_back(by_period([&](int t) { return list.of_row(rows[t]); }));
  if (kind == Pricing::convex_hull && !input.capacity_margin.empty()) {
    prices.capacity = by_period([&](int t) { return list.of_row(system.capacity_rows[t]); });
  }
  return prices;
}

std::optional<MarketPrices> fixed_commitment_prices(Record& record, const StopSignal& stop) {
  const std::shared_ptr<const Incumbent> best = record.best();
  const auto build = [&] {
    Formulated formulated = dispatch_model(record.problem(), commitments_of(best->plan));
    for (const auto& [column, mode] : formulated.system->modes_of(best->plan))
      formulated.model.add(equal(formulated.system_columns[column], mode));
    return formulated;
  };
  const Relaxed relaxed = solve_with_limits(build, stop);
  if (relaxed.outcome != Outcome::solved) return {};
  const Formulated& formulated = relaxed.formulated;
  const Values values = relaxed.lp->values();
  record.offer_late(read_plan(record.problem(), formulated, values));
  return tabulate(record.input(), Pricing::fixed_commitment, prices_of(relaxed),
                  values_of(formulated.system_columns, values));
}

std::optional<MarketPrices> convex_hull_prices(Record& record, int threads,
                                               const StopSignal& stop) {
  const Problem& problem = record.problem();
  Master master(problem, threads);
  if (master.converge({.relative_tolerance = 1e-8, .most_rounds = 10'000, .stop = stop}) !=
      Convergence::reached)
    return {};
  MarketPrices prices =
      tabulate(record.input(), Pricing::convex_hull, master.prices(), master.system_values());
  const std::shared_ptr<const Incumbent> best = record.best();
  Pricer pricer;
  Prices own(problem.periods);
  for (int g = 0; g < problem.size(); ++g) {
    const Plant& plant = problem.plants[g];
    master.prices().fill(plant.design, own);
    Column scheduled = make_column(plant, best->plan.plants[g]);
    scheduled.reserve = best->schedule.units[g].reserve;
    prices.uplift.push_back(
        std::max(0.0, value_of(plant, scheduled, own) - pricer.solve(plant, own)));
  }
  return prices;
}

}  // namespace

std::optional<MarketPrices> market_prices(Record& record, Pricing kind, int threads,
                                          const StopSignal& stop) {
  return kind == Pricing::convex_hull ? convex_hull_prices(record, threads, stop)
                                      : fixed_commitment_prices(record, stop);
}

}  // namespace ucsolve
