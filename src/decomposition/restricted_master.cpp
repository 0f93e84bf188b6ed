#include "decomposition/restricted_master.hpp"

#include <algorithm>
#include <utility>

namespace ucsolve {

RestrictedMaster::RestrictedMaster(const System& system, const ColumnPool& pool)
    : demand(system.vectors.row_lower) {
  add_system_columns(system);
  add_first_columns(system, pool);
  for (size_t index = 0; index < pool.all().size(); ++index) {
    const Block& block = pool.all()[index];
    const Design* design = block.members.empty() ? nullptr : &pool.plant_of(block).design;
    for (const Stretch& stretch : block.stretches)
      add_stretch(system, block, stretch, design, pool.site_of(index));
  }
}

void RestrictedMaster::add_system_columns(const System& system) {
  const Vectors& vectors = system.vectors;
  bundles.resize(vectors.columns());
  cost = vectors.cost;
  weights.assign(vectors.columns(), 0);
  for (const Expr& row : system.rows) {
    for (const Expr::Term& term : row.terms) ++bundles[term.column].rows;
  }
  int size = 0;
  for (Bundle& bundle : bundles) {
    bundle.first_row = size;
    size += std::exchange(bundle.rows, 0);
  }
  row_index.resize(size);
  entries.resize(size);
  for (int row = 0; row < vectors.rows(); ++row) {
    for (const auto& [column, coefficient] : system.rows[row].terms) {
      const int place = bundles[column].first_row + bundles[column].rows++;
      row_index[place] = row;
      entries[place] = coefficient;
    }
  }
  for (int t = 0; t < system.problem().periods; ++t) {
    for (const Injection& injection : system.injections[t]) {
      Bundle& bundle = bundles[injection.column];
      bundle.first_row = static_cast<int>(row_index.size());
      for (const EnergyRow& row : system.energy_rows[t]) {
        const double factor = system.factor(row, injection.site);
        if (factor == 0) continue;
        row_index.push_back(row.row);
        entries.push_back(factor);
        ++bundle.rows;
      }
    }
  }
  for (int column = 0; column < vectors.columns(); ++column) {
    Bundle& bundle = bundles[column];
    const double lower = vectors.column_lower[column];
    bundle.first_column = column;
    bundle.columns = 1;
    bundle.first_entry = bundle.first_row;
    bundle.capacity = vectors.column_upper[column] - lower;
    cost_offset += lower * cost[column];
    for (int k = bundle.first_row; k < bundle.first_row + bundle.rows && lower != 0; ++k)
      demand[row_index[k]] -= lower * entries[k];
  }
}

void RestrictedMaster::add_first_columns(const System& system, const ColumnPool& pool) {
  const Problem& problem = pool.problem();
  std::vector<int> sites;
  Table output;
  std::vector<int> place_of_site(problem.sites(), none);
  for (size_t index = 0; index < pool.all().size(); ++index) {
    const Block& block = pool.all()[index];
    const Column& key = *block.columns.front();
    const Design* design = block.members.empty() ? nullptr : &pool.plant_of(block).design;
    int& place = place_of_site[pool.site_of(index)];
    if (place == none) {
      place = static_cast<int>(sites.size());
      sites.push_back(pool.site_of(index));
      output.emplace_back(problem.periods, 0);
    }
    const double count = block.count();
    for (int t = 0; t < problem.periods; ++t) {
      cost_offset += count * key.cost[t];
      output[place][t] += count * key.trajectory.power[t];
      if (!design || !key.trajectory.on[t]) continue;
      if (const int row = system.reserve_row(*design, t); row != none)
        demand[row] -= count * key.reserve[t];
      if (const int row = system.capacity_rows[t]; row != none)
        demand[row] -= count * design->at(t).max_mw;
    }
  }
  Series at_once(sites.size());
  for (int t = 0; t < problem.periods; ++t) {
    for (size_t place = 0; place < sites.size(); ++place) at_once[place] = output[place][t];
    for (const EnergyRow& row : system.energy_rows[t]) {
      double mw = 0;
      for (size_t place = 0; place < sites.size(); ++place)
        mw += system.factor(row, sites[place]) * at_once[place];
      demand[row.row] -= mw;
    }
  }
}

void RestrictedMaster::add_stretch(const System& system, const Block& block, const Stretch& stretch,
                                   const Design* design, int site) {
  const Column& key = *block.columns.front();
  const auto others = std::span(block.columns).subspan(1, stretch.ways.size() - 1);
  // Each row's entry is a factor times a difference of power, reserve or state in one period.
  struct Term {
    Product product;
    int period;
    double factor;
  };
  thread_local std::vector<Term> terms;
  terms.clear();
  const auto difference = [&](const Column& column, Product product, int t) {
    if (product == Product::energy) return column.trajectory.power[t] - key.trajectory.power[t];
    if (product == Product::reserve) return column.reserve[t] - key.reserve[t];
    return static_cast<double>(column.trajectory.on[t] - key.trajectory.on[t]);
  };
  const auto differs = [&](Product product, int t) {
    return std::any_of(others.begin(), others.end(), [&](const auto& column) {
      return std::abs(difference(*column, product, t)) > same_mw;
    });
  };
  const auto enter = [&](int row, const Term& term) {
    if (term.factor == 0) return;
    row_index.push_back(row);
    terms.push_back(term);
  };
  const int first_row = static_cast<int>(row_index.size());
  for (int t = stretch.first; t < stretch.end; ++t) {
    if (differs(Product::energy, t)) {
      for (const EnergyRow& row : system.energy_rows[t])
        enter(row.row, {Product::energy, t, system.factor(row, site)});
    }
    if (!design) continue;
    if (const int row = system.reserve_row(*design, t); row != none && differs(Product::reserve, t))
      enter(row, {Product::reserve, t, 1});
    if (const int row = system.capacity_rows[t]; row != none && differs(Product::capacity, t))
      enter(row, {Product::capacity, t, design->at(t).max_mw});
  }
  bundles.push_back({first_row, static_cast<int>(terms.size()), static_cast<int>(cost.size()),
                     static_cast<int>(others.size()), entries.size(), block.count()});
  for (size_t k = 0; k < others.size(); ++k) {
    const Column& column = *others[k];
    double more = 0;
    for (int t = stretch.first; t < stretch.end; ++t) more += column.cost[t] - key.cost[t];
    cost.push_back(more);
    weights.push_back(stretch.ways[k + 1].weight);
    for (const Term& term : terms)
      entries.push_back(term.factor * difference(column, term.product, term.period));
  }
}

double RestrictedMaster::level(const Series& prices) const {
  double level = cost_offset;
  for (size_t row = 0; row < demand.size(); ++row) level += prices[row] * demand[row];
  for (const Bundle& bundle : bundles) {
    const std::span<const int> rows = rows_of(bundle);
    double least = 0;
    for (int column = 0; column < bundle.columns; ++column) {
      const double* entry = entries_of(bundle, column);
      double value = cost[bundle.first_column + column];
      for (size_t k = 0; k < rows.size(); ++k) value -= entry[k] * prices[rows[k]];
      least = std::min(least, value);
    }
    level += bundle.capacity * least;
  }
  return level;
}

}  // namespace ucsolve
