#include "decomposition/master.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "threads/parallel.hpp"

namespace ucsolve {
namespace {

bool obeys(const Commitment& on, const Commitment& rule) {
  return std::equal(rule.begin(), rule.end(), on.begin(),
                    [](int wanted, int state) { return wanted == undecided || wanted == state; });
}

double cost_ceiling(const System& system) {
  const Problem& problem = system.problem();
  double ceiling = 1;
  for (const Plant& plant : problem.plants) {
    const Design& design = plant.design;
    double start = 0;
    for (const StartTier& tier : design.start_tiers) start = std::max(start, tier.cost);
    for (int t = 0; t < problem.periods; ++t) {
      const Series& costs = design.at(t).corner_cost;
      ceiling +=
          std::max(std::abs(costs.front()), std::abs(costs.back())) + start + design.shutdown_cost;
    }
  }
  const Vectors& vectors = system.vectors;
  for (int column = 0; column < vectors.columns(); ++column) {
    ceiling += std::abs(vectors.cost[column]) * std::max(std::abs(vectors.column_lower[column]),
                                                         std::abs(vectors.column_upper[column]));
  }
  return 2 * ceiling;
}

}  // namespace

Master::Master(const Problem& problem, int threads)
    : problem_(&problem), pricers_(threads), box_{merit_order_prices(problem), {}} {
  for (Members& members : group_plants(problem, Alike::design_and_history))
    blocks_.push_back({std::move(members), {}, {}});
  for (const double price : box_.centre.duals)
    typical_price_ = std::max(typical_price_, std::abs(price));
  if (typical_price_ == 0) typical_price_ = 1;
  fit_box();
}

// Gives the system's new rows a price and a radius. Nothing hints at a line's price, so its box is
// wide.
void Master::fit_box() {
  box_.centre.duals.resize(system().vectors.rows(), 0);
  box_.radius.resize(system().vectors.rows(), 0);
  const auto open = [&](int row, double share) {
    if (row != none && box_.radius[row] == 0) box_.radius[row] = share * typical_price_;
  };
  for (int t = 0; t < problem_->periods; ++t) {
    for (const EnergyRow& row : system().energy_rows[t]) open(row.row, row.flow ? 2 : 0.05);
    for (const Block& block : blocks_)
      open(system().reserve_row(problem_->plants[block.members.front()].design, t), 0.05);
    open(system().capacity_rows[t], 0.05);
  }
  cost_ceiling_ = cost_ceiling(system());
}

// True if the mix breaks a line limit that the system lacked until now.
bool Master::extend_system() {
  if (!problem_->watchlist) return false;
  Table output(problem_->sites(), Series(problem_->periods, 0));
  for (const Block& block : blocks_) {
    Series& site = output[problem_->plants[block.members.front()].design.site];
    for (const Entry& entry : block.entries) {
      for (int t = 0; t < problem_->periods && entry.weight > 0; ++t)
        site[t] += entry.weight * entry.column->trajectory.power[t];
    }
  }
  if (!system().refine(mix_.values, std::move(output))) return false;
  box_.centre.system = std::make_shared<const System>(*problem_);
  fit_box();
  return true;
}

// Raises the bound, gives each block its best trajectory unless its first is as good, and returns
// the level.
double Master::price(const PriceList& list) {
  std::vector<double> values(blocks_.size());
  std::vector<double> levels(blocks_.size());
  std::vector<Prices> by_thread(threads(), Prices(problem_->periods));
  for_each_parallel(static_cast<int>(blocks_.size()), threads(), [&](int index, int thread) {
    Block& block = blocks_[index];
    const Plant& plant = problem_->plants[block.members.front()];
    Prices& prices = by_thread[thread];
    list.fill(plant.design, prices);
    const double value = pricers_[thread].solve(plant, prices, block.rule);
    levels[index] = values[index] = block.count() * value;
    const double known =
        block.entries.empty() ? no_limit : value_of(plant, *block.entries.front().column, prices);
    if (known <= value + 1e-12 * (1 + std::abs(value))) return;
    auto column = std::make_shared<const Column>(make_column(plant, pricers_[thread].best()));
    if (plant.design.reserve_uses_ramp_down)
      levels[index] = block.count() * std::min(known, value_of(plant, *column, prices));
    block.entries.push_back({std::move(column), 0, std::vector<Idleness>(prices.periods(), 1)});
  });
  const double system_value = list.system_value();
  bound_ = std::max(bound_, std::accumulate(values.begin(), values.end(), system_value));
  return std::accumulate(levels.begin(), levels.end(), system_value);
}

// The flows of a mix that is far from the end would fill the watchlist with limits that never bind.
bool Master::is_nearly_settled() const {
  double imbalance = 0;
  double load = 0;
  for (int t = 0; t < problem_->periods; ++t) {
    for (int island = 0; island < problem_->islands; ++island) {
      imbalance += std::abs(mix_.imbalance[system().energy_rows[t][island].row]);
      load += std::abs(system().vectors.row_lower[system().energy_rows[t][island].row]);
    }
  }
  return imbalance <= 0.002 * load && mix_.cost - level_ <= 0.002 * std::abs(mix_.cost);
}

// `level` is that of the mix's duals. The box widens where it held back a step that went well, or
// holds one back again, and narrows after a step that failed.
void Master::move_box(double level, double tolerance) {
  const double promised = mix_.cost - level_;
  const double gained = level - level_;
  const bool exhausted = mix_.cost - std::max(level, level_) <= tolerance;
  last_push_.resize(box_.radius.size(), 0);
  for (size_t row = 0; row < box_.radius.size(); ++row) {
    if (box_.radius[row] == 0) continue;
    const int push = std::abs(mix_.imbalance[row]) <= balanced_mw ? 0
                     : mix_.imbalance[row] > 0                    ? 1
                                                                  : -1;
    const bool again = push != 0 && push == last_push_[row];
    last_push_[row] = push;
    double factor = push != 0 ? 1 : 0.9;
    if (gained < 0) factor = again ? 1 : 0.5;
    if (push != 0 && gained > 0.3 * promised) factor = 1.5;
    if (again && gained > 0) factor = 2;
    if (exhausted) factor = push != 0 ? 4 : 2;
    box_.radius[row] = std::max(0.001 * typical_price_, factor * box_.radius[row]);
  }
  if (gained <= 0) return;
  level_ = level;
  box_.centre.duals = mix_.duals;
}

Convergence Master::converge(const Goal& goal) {
  if (std::exchange(restricted_, false)) level_ = price(box_.centre);
  for (int round = 0, next_screening = 0; bound_ < std::min(goal.cutoff, cost_ceiling_); ++round) {
    if (goal.on_bound) goal.on_bound(bound_);
    if (round == goal.most_rounds || (goal.stop && goal.stop())) return Convergence::unfinished;
    std::optional<Mix> mix = solve_mix(blocks_, box_, mix_, threads(), goal.stop);
    if (!mix) return Convergence::unfinished;
    mix_ = std::move(*mix);
    const double looseness = goal.loosens ? std::clamp(round * round / 2500.0, 1.0, 10.0) : 1;
    const double tolerance = looseness * goal.relative_tolerance * std::abs(mix_.cost) + 1e-7;
    const auto reached = [&] { return mix_.real_cost - level_ <= tolerance; };
    if (!reached()) move_box(price({box_.centre.system, mix_.duals}), tolerance);
    const bool screens = reached() || (round >= next_screening && is_nearly_settled());
    const bool extended = screens && extend_system();
    if (screens && !extended) next_screening = round + 4;
    if (extended || !reached()) continue;
    if (goal.on_bound) goal.on_bound(bound_);
    return Convergence::reached;
  }
  return Convergence::cut_off;
}

void Master::restrict(size_t block, int count, Commitment rule) {
  restricted_ = true;
  if (count < std::ssize(blocks_[block].members)) {
    Block part = blocks_[block];
    part.members.resize(count);
    for (Entry& entry : part.entries) std::fill(entry.idle.begin(), entry.idle.end(), 1);
    Members& rest = blocks_[block].members;
    rest.erase(rest.begin(), rest.begin() + count);
    block = blocks_.size();
    blocks_.push_back(std::move(part));
  }
  std::erase_if(blocks_[block].entries,
                [&](const Entry& entry) { return !obeys(entry.column->trajectory.on, rule); });
  blocks_[block].rule = std::move(rule);
}

}  // namespace ucsolve
