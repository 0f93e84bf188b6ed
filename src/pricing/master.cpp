#include "pricing/master.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "case/parallel.hpp"

namespace ucsolve {
namespace {

constexpr double balanced_mw = 1e-6;

bool obeys(const Commitment& on, const Commitment& rule) {
  return std::equal(rule.begin(), rule.end(), on.begin(),
                    [](int wanted, int state) { return wanted == undecided || wanted == state; });
}

}  // namespace

Master::Master(const Problem& problem, int threads)
    : problem_(&problem),
      pricers_(threads),
      box_{merit_order_prices(problem), Prices(problem.periods)} {
  for (Members& members : group_plants(problem, Alike::design_and_history))
    blocks_.push_back({std::move(members), {}, {}});
  double typical = 0;
  for (const double price : box_.centre.of(Product::energy))
    typical = std::max(typical, std::abs(price));
  if (typical == 0) typical = 1;
  least_radius_ = 0.001 * typical;
  for (int row = 0; row < box_.radius.size(); ++row) box_.radius[row] = 0.05 * typical;
}

// Returns the Lagrangian bound, and gives each block its best trajectory unless its first is as
// good.
double Master::price(const Prices& prices) {
  std::vector<double> values(blocks_.size());
  for_each_parallel(static_cast<int>(blocks_.size()), threads(), [&](int index, int thread) {
    Block& block = blocks_[index];
    const Plant& plant = problem_->plants[block.members.front()];
    const double value = pricers_[thread].solve(plant, prices, block.rule);
    values[index] = block.count() * value;
    const double known =
        block.entries.empty() ? no_limit : value_of(plant, *block.entries.front().column, prices);
    if (known <= value + 1e-12 * (1 + std::abs(value))) return;
    block.entries.push_back(
        {std::make_shared<const Column>(make_column(plant, pricers_[thread].best())), 0,
         std::vector<Idleness>(prices.periods(), 1)});
  });
  return std::accumulate(values.begin(), values.end(), system_value(*problem_, prices));
}

bool Master::is_balanced() const {
  for (int row = 0; row < mix_.imbalance.size(); ++row) {
    if (mix_.imbalance[row] > balanced_mw) return false;
  }
  return true;
}

// `bound` is that of the mix's duals. The box widens where it held back a step that went well.
void Master::move_box(double bound, double tolerance) {
  const double promised = mix_.cost - bound_;
  const double gained = bound - bound_;
  const bool exhausted = mix_.cost - std::max(bound, bound_) <= tolerance;
  for (int row = 0; row < box_.radius.size(); ++row) {
    const bool held_back = mix_.imbalance[row] > balanced_mw;
    double factor = held_back ? 1 : 0.9;
    if (gained < 0) factor = 0.7;
    if (held_back && gained > 0.3 * promised) factor = 1.5;
    if (held_back && exhausted) factor = 3;
    box_.radius[row] = std::max(least_radius_, factor * box_.radius[row]);
  }
  if (gained <= 0) return;
  bound_ = bound;
  box_.centre = mix_.duals;
}

Convergence Master::converge(const Goal& goal) {
  if (std::exchange(restricted_, false)) bound_ = price(box_.centre);
  for (int round = 0; bound_ < goal.cutoff; ++round) {
    if (goal.on_bound) goal.on_bound(bound_);
    if (round == goal.most_rounds || (goal.stop && goal.stop())) return Convergence::unfinished;
    std::optional<Mix> mix = solve_mix(*problem_, blocks_, box_, mix_, threads(), goal.stop);
    if (!mix) return Convergence::unfinished;
    mix_ = std::move(*mix);
    const double tolerance = goal.relative_tolerance * std::abs(mix_.cost) + 1e-7;
    const auto reached = [&] { return is_balanced() && mix_.cost - bound_ <= tolerance; };
    if (!reached()) move_box(price(mix_.duals), tolerance);
    if (!reached()) continue;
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

double cost_ceiling(const Problem& problem) {
  double ceiling = 1;
  for (const Plant& plant : problem.plants) {
    const Design& design = plant.design;
    double start = 0;
    for (const StartTier& tier : design.start_tiers) start = std::max(start, tier.cost);
    const double running =
        std::max(std::abs(design.corner_cost.front()), std::abs(design.corner_cost.back()));
    ceiling += 2 * problem.periods * (running + start + design.shutdown_cost);
  }
  return ceiling;
}

}  // namespace ucsolve
