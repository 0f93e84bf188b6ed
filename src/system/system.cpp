#include "system/system.hpp"

#include <algorithm>

namespace ucsolve {
namespace {

// No overload is anywhere near this; it only keeps the column's bounds finite.
constexpr double most_overload_mw = 1e6;

// A bound at the amount itself would take a share of its row's price.
double well_above(double mw) { return mw + 1; }

}  // namespace

System::System(const Problem& problem)
    : energy_rows(problem.periods),
      capacity_rows(problem.periods, none),
      requirement_rows(problem.reserves.size(), capacity_rows),
      shortage(problem.periods, std::vector<Expr>(problem.islands)),
      shortfall(problem.periods),
      problem_(problem),
      sources_(problem.sources.size()),
      pools_(problem.periods, std::vector<Pool>(problem.islands)),
      injections_(problem.periods),
      class_rows_(problem.reserve_classes.size(), capacity_rows) {
  const std::vector<Watched> watched =
      problem.watchlist ? problem.watchlist->items() : std::vector<Watched>();
  watched_ = watched.size();
  for (int index = 0; index < std::ssize(problem.sources); ++index) {
    if (!problem.watchlist || !problem.sources[index].is_shortage) add_source(index);
  }
  if (problem.watchlist) add_pools(watched);
  for (const std::vector<int>& given : problem.reserve_classes) {
    if (problem.reserves.size() > 1)
      allocation_.emplace_back(given.size(), std::vector<Expr>(problem.periods));
  }
  for (int t = 0; t < problem.periods; ++t) {
    for (int island = 0; island < problem.islands; ++island)
      energy_rows[t].push_back({add_row({"balance", t}, {}, 0, true), island, nullptr});
    add_reserves(t);
    if (problem.capacity[t] > 0)
      capacity_rows[t] = add_row({"capacity_margin", t}, {}, problem.capacity[t]);
  }
  for (int index = 0; index < std::ssize(problem.stores); ++index) add_store(index);

  first_limit_row = vectors.rows();
  std::map<std::pair<int, int>, Expr> overloads;
  for (const Watched& item : watched) {
    if (const auto* limit = std::get_if<WatchedLimit>(&item)) {
      add_limit(*limit, overloads);
    } else {
      add_source(std::get<WatchedShortage>(item).source);
    }
  }
  for (int t = 0; t < problem.periods; ++t) {
    for (const EnergyRow& row : energy_rows[t]) fill_energy_row(row, t);
  }
}

Expr System::add_column(const Label& label, double cost, double lower, double upper, bool integer) {
  column_labels.push_back(label);
  Expr column;
  column.terms.push_back({vectors.columns(), 1});
  vectors.add_column(cost, lower, upper);
  is_integer.push_back(integer);
  return column;
}

int System::add_row(const Label& label, Expr body, double lower, bool is_equation) {
  row_labels.push_back(label);
  lower -= body.constant;
  body.constant = 0;
  vectors.add_row(lower, is_equation ? lower : no_limit);
  rows.push_back(std::move(body));
  return vectors.rows() - 1;
}

void System::add_source(int index) {
  const Source& source = problem_.sources[index];
  const char* kind = source.is_shortage ? "shortage" : source.low < 0 ? "flexible" : "renewable";
  sources_[index] =
      add_column({kind, source.period, {problem_.watchlist ? "bus" : nullptr, source.site}},
                 source.cost, source.low, source.high);
  injections_[source.period].push_back({source.site, sources_[index]});
  if (source.is_shortage)
    shortage[source.period][problem_.island_of_site[source.site]] += sources_[index];
}

void System::add_pools(const std::vector<Watched>& watched) {
  std::vector<bool> has_column(problem_.sources.size(), false);
  for (const Watched& item : watched) {
    if (const auto* own = std::get_if<WatchedShortage>(&item)) has_column[own->source] = true;
  }
  for (int index = 0; index < std::ssize(problem_.sources); ++index) {
    const Source& source = problem_.sources[index];
    if (!source.is_shortage) continue;
    const int island = problem_.island_of_site[source.site];
    Pool& pool = pools_[source.period][island];
    if (pool.column.is_constant())
      shortage[source.period][island] += pool.column =
          add_column({"shortage", source.period}, source.cost, 0, 0);
    if (has_column[index]) continue;
    pool.sources.push_back(index);
    vectors.column_upper[pool.column.terms.front().column] = pool.mw += source.high;
  }
}

void System::add_store(int index) {
  const Store& store = problem_.stores[index];
  StoreColumns& columns = stores_.emplace_back();
  Expr before = store.data.initial_level_mwh;
  for (int t = 0; t < problem_.periods; ++t) {
    const StoragePeriod& limits = store.data.by_period[t];
    const double hours = problem_.hours;
    const auto label = [&](const char* kind) { return Label{kind, t, {"storage", index}}; };
    const Expr charge =
        add_column(label("charge"), limits.charge_cost_per_mwh * hours, 0, limits.max_charge_mw);
    const Expr discharge = add_column(label("discharge"), limits.discharge_cost_per_mwh * hours, 0,
                                      limits.max_discharge_mw);
    const Expr level = add_column(label("level"), 0, limits.min_level_mwh, limits.max_level_mwh);
    add_row(label("level"),
            level - (1 - limits.loss_per_period) * before -
                hours * limits.charge_efficiency * charge +
                hours / limits.discharge_efficiency * discharge,
            0, true);
    const auto mode = [&](const Expr& rate, double least, double most) {
      if (least == 0 && limits.simultaneous) return Expr();
      Expr active = add_column(label("mode"), 0, 0, 1, true);
      add_row(label("most_rate"), most * active - rate, 0);
      if (least > 0) add_row(label("least_rate"), rate - least * active, 0);
      return active;
    };
    columns.charging.push_back(mode(charge, limits.min_charge_mw, limits.max_charge_mw));
    columns.discharging.push_back(
        mode(discharge, limits.min_discharge_mw, limits.max_discharge_mw));
    if (!limits.simultaneous)
      add_row(label("one_mode"), 1 - columns.charging.back() - columns.discharging.back(), 0);
    injections_[t].push_back({store.site, discharge - charge});
    columns.charge.push_back(charge);
    columns.discharge.push_back(discharge);
    columns.level.push_back(before = level);
  }
}

// With one reserve, the plants' headroom goes straight into its row. With several, each class of
// plants has a row, from which columns hand its headroom on to its reserves.
void System::add_reserves(int t) {
  for (size_t r = 0; r < problem_.reserves.size(); ++r) {
    const Requirement& reserve = problem_.reserves[r];
    if (reserve.mw[t] <= 0) continue;
    const Owner owner{"reserve", static_cast<int>(r)};
    const Expr missing = reserve.shortfall_cost < no_limit
                             ? add_column({"shortfall", t, owner}, reserve.shortfall_cost, 0,
                                          well_above(reserve.mw[t]))
                             : Expr();
    shortfall[t] += missing;
    requirement_rows[r][t] = add_row({"requirement", t, owner}, missing, reserve.mw[t]);
  }
  if (problem_.reserves.size() == 1 && !class_rows_.empty())
    class_rows_[0][t] = requirement_rows[0][t];
  for (size_t c = 0; c < allocation_.size(); ++c) {
    Expr handed_on;
    for (size_t k = 0; k < allocation_[c].size(); ++k) {
      const int r = problem_.reserve_classes[c][k];
      if (requirement_rows[r][t] == none) continue;
      handed_on += allocation_[c][k][t] = add_column({"allocation", t, {"reserve", r}}, 0, 0,
                                                     well_above(problem_.reserves[r].mw[t]));
      rows[requirement_rows[r][t]] += allocation_[c][k][t];
    }
    if (!handed_on.is_zero()) class_rows_[c][t] = add_row({"headroom", t}, -1 * handed_on, 0);
  }
}

// overload - sign x flow >= -limit. All the limits of a line and period share one overload.
void System::add_limit(const WatchedLimit& limit, std::map<std::pair<int, int>, Expr>& overloads) {
  const Overload& seen = limit.first_seen;
  const Series& price =
      problem_.watchlist->network().input().lines[seen.line].overload_cost_per_mwh;
  Expr& overload = overloads[{seen.line, seen.period}];
  if (!price.empty() && overload.is_zero())
    overload = add_column({"overload", seen.period, {"line", seen.line}},
                          price[seen.period] * problem_.hours, 0, most_overload_mw);
  const char* kind = seen.outage == no_outage ? "flow" : "outage_flow";
  const int row = add_row({kind, seen.period, {"line", seen.line}}, overload,
                          seen.sign * limit.flow->constant - seen.limit);
  energy_rows[seen.period].push_back({row, none, limit.flow, -1.0 * seen.sign,
                                      price.empty() ? none : overload.terms.front().column});
}

void System::fill_energy_row(const EnergyRow& row, int t) {
  double load = 0;
  for (int site = 0; site < problem_.sites(); ++site)
    load += factor(row, site) * problem_.load[site][t];
  vectors.row_lower[row.row] += load;
  vectors.row_upper[row.row] += load;
  for (const Injection& injection : injections_[t])
    rows[row.row].add(factor(row, injection.site), injection.mw);
  for (const Pool& pool : pools_[t]) {
    double best = -no_limit;
    for (const int source : pool.sources)
      best = std::max(best, factor(row, problem_.sources[source].site));
    if (!pool.sources.empty()) rows[row.row].add(best, pool.column);
  }
}

void System::read(const Values& values, Plan& plan) const {
  plan.sources = values_of(sources_, values);
  for (const std::vector<Pool>& pools : pools_) {
    for (const Pool& pool : pools) {
      for (const int source : pool.sources)
        plan.sources[source] = problem_.sources[source].high * pool.column.value(values) / pool.mw;
    }
  }
  plan.storage.clear();
  for (const StoreColumns& store : stores_) {
    plan.storage.push_back({values_of(store.charge, values), values_of(store.discharge, values),
                            values_of(store.level, values)});
  }
  plan.allocation.clear();
  for (const auto& by_reserve : allocation_) {
    Table& table = plan.allocation.emplace_back();
    for (const std::vector<Expr>& series : by_reserve) table.push_back(values_of(series, values));
  }
}

// For each limit, the buses that relieve it best. Their number grows by half at least, each time
// that the pool is used.
void System::open_shortages(const Pool& pool, int t) const {
  std::vector<int> sources = pool.sources;
  const auto count = std::min(std::ssize(sources), 2 + std::ssize(injections_[t]) / 2);
  for (auto row = energy_rows[t].begin() + problem_.islands; row != energy_rows[t].end(); ++row) {
    const auto relief = [&](int source) {
      return std::pair(factor(*row, problem_.sources[source].site), source);
    };
    std::partial_sort(sources.begin(), sources.begin() + count, sources.end(),
                      [&](int a, int b) { return relief(a) > relief(b); });
    for (int k = 0; k < count; ++k) problem_.watchlist->watch_shortage(sources[k]);
  }
}

bool System::refine(const Values& values, Table output) const {
  if (!problem_.watchlist) return false;
  bool lacking = false;
  for (int t = 0; t < problem_.periods; ++t) {
    for (const Pool& pool : pools_[t]) {
      if (pool.sources.empty() || pool.column.value(values) <= 1e-6 ||
          std::ssize(energy_rows[t]) == problem_.islands)
        continue;
      open_shortages(pool, t);
      lacking = true;
    }
  }
  Plan plan;
  read(values, plan);
  for (size_t index = 0; index < plan.sources.size(); ++index) {
    output[problem_.sources[index].site][problem_.sources[index].period] += plan.sources[index];
  }
  for (int t = 0; t < problem_.periods; ++t) {
    for (size_t s = 0; s < stores_.size(); ++s)
      output[problem_.stores[s].site][t] +=
          plan.storage[s].discharge[t] - plan.storage[s].charge[t];
    for (int site = 0; site < problem_.sites(); ++site) output[site][t] -= problem_.load[site][t];
  }
  return problem_.watchlist->watch_overloads(output, watched_) || lacking;
}

std::vector<std::pair<int, double>> System::modes_of(const Plan& plan) const {
  std::vector<std::pair<int, double>> modes;
  for (size_t s = 0; s < stores_.size(); ++s) {
    for (int t = 0; t < problem_.periods; ++t) {
      const StoragePeriod& limits = problem_.stores[s].data.by_period[t];
      const bool charging = plan.storage[s].charge[t] > 1e-4;
      // An idle store is left able to discharge, where that forces no least rate on it.
      const bool discharging =
          plan.storage[s].discharge[t] > 1e-4 || (!charging && limits.min_discharge_mw == 0);
      for (const Expr::Term& term : stores_[s].charging[t].terms)
        modes.emplace_back(term.column, charging ? 1 : 0);
      for (const Expr::Term& term : stores_[s].discharging[t].terms)
        modes.emplace_back(term.column, discharging ? 1 : 0);
    }
  }
  return modes;
}

}  // namespace ucsolve
