#include "solver/problem/groups.hpp"

#include <map>
#include <random>
#include <tuple>

namespace ucsolve {
namespace {

void scale(Series& series, double factor) {
  for (double& value : series) value *= factor;
}

void scale(Bid& bid, double factor) {
  for (double* mw : {&bid.min_mw, &bid.max_mw, &bid.startup_limit, &bid.shutdown_limit,
                     &bid.shutdown_reserve_limit, &bid.startup_min, &bid.shutdown_min})
    *mw *= factor;
  scale(bid.corner_mw, factor);
  scale(bid.corner_cost, factor);
}

void scale(Design& design, double factor) {
  scale(static_cast<Bid&>(design), factor);
  for (Bid& bid : design.by_period) scale(bid, factor);
  for (double* mw : {&design.ramp_up, &design.ramp_down, &design.first_startup_limit})
    *mw *= factor;
  for (Series* series : {&design.ramp_up_by_period, &design.ramp_down_by_period,
                         &design.shutdown_cost, &design.startup_curve, &design.shutdown_curve,
                         &design.offline_mw, &design.fuel.corner_mw, &design.fuel.corner_cost})
    scale(*series, factor);
  for (StartTier& tier : design.start_tiers) {
    scale(tier.cost, factor);
    tier.fuel *= factor;
  }
  for (Offer& offer : design.offers) offer.max_mw *= factor;
  for (Term& term : design.terms) {
    if (term.product == Product::on || term.product == Product::start) scale(term.weight, factor);
  }
}

}  // namespace

std::vector<Members> group_plants(const Problem& problem, Alike alike) {
  const auto less = [&](int a, int b) {
    const Plant& first = problem.plants[a];
    const Plant& second = problem.plants[b];
    if (alike == Alike::never) return a < b;
    if (first.stands_alone() || second.stands_alone())
      return std::pair(first.stands_alone(), a) < std::pair(second.stands_alone(), b);
    if (const auto order = first.design <=> second.design; order != 0) return order < 0;
    // The rows on sums do not allow for a start that gets cheaper with time off.
    if (!first.design.start_cost_rises()) return a < b;
    if (alike == Alike::design_and_history) return first.history < second.history;
    return first.history.state != InitialState::free && second.history.state == InitialState::free;
  };
  std::map<int, size_t, decltype(less)> group_of(less);
  std::vector<Members> groups;
  for (int plant = 0; plant < problem.size(); ++plant) {
    const auto [entry, is_new] = group_of.try_emplace(plant, groups.size());
    if (is_new) groups.emplace_back();
    groups[entry->second].push_back(plant);
  }
  if (alike == Alike::never) return groups;
  std::vector<Members> shuffled;
  std::mt19937 random(problem.seed);
  for (const auto& [first, group] : group_of) {
    shuffled.push_back(std::move(groups[group]));
    std::swap(shuffled.back(), shuffled[random() % shuffled.size()]);
  }
  return shuffled;
}

std::vector<Members> split_by_history(const Problem& problem, const Members& members) {
  std::map<History, Members> by_history;
  for (const int member : members) by_history[problem.plants[member].history].push_back(member);
  std::vector<Members> parts;
  parts.reserve(by_history.size());
  for (auto& [history, part] : by_history) parts.push_back(std::move(part));
  return parts;
}

Problem merge_interchangeable(const Problem& problem) {
  Problem merged = problem;
  merged.plants.clear();
  for (const Members& members : group_plants(problem, Alike::design_and_history)) {
    Plant& plant = merged.plants.emplace_back(problem.plants[members.front()]);
    const auto count = static_cast<double>(members.size());
    scale(plant.design, count);
    plant.history.first_low *= count;
    plant.history.first_high *= count;
  }
  return merged;
}

}  // namespace ucsolve
