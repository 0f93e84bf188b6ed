#include "solver/heuristics/rounding.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "solver/heuristics/commit_enough.hpp"
#include "solver/heuristics/repair.hpp"
#include "solver/heuristics/round_up.hpp"
#include "solver/record/realise.hpp"
#include "solver/tuning/tuning.hpp"

namespace ucsolve {
namespace {

using namespace tuning::rounding;

double doubt_in(const ProximalMaster& master, const Block& block) {
  double doubt = 0;
  const auto add = [&](std::int8_t state) {
    for (const double on : mixed_on(block, state))
      doubt = std::max(doubt, std::abs(on - std::round(on)));
  };
  add(1);
  for (size_t b = 0; b < master.pool().plant_of(block).bands.size(); ++b) add(state_of_band(b));
  return doubt;
}

// The periods for which a way is on, each band's by the share of the plant's size that it gives.
double time_on(const Plant& plant, const Block& block, const Stretch& stretch, const Way& way) {
  double periods = 0;
  int t = stretch.first;
  for (const std::int8_t state : block.states(stretch, way)) {
    periods += state < first_band
                   ? state
                   : plant.in(state).design.at(t).corner_mw.back() / (1 + plant.design.max_mw);
    ++t;
  }
  return periods;
}

void hold(ProximalMaster& master, size_t block, const std::map<Commitment, int>& counts) {
  for (const auto& [on, count] : counts) master.restrict(block, count, on);
}

// In each stretch the ways are laid side by side, those that are longest on first, and each unit
// takes the one at this place in its share.
std::map<Commitment, int> commitments_at(const Plant& plant, const Block& block, double place) {
  std::vector<Commitment> on(block.members.size(), block.columns.front()->trajectory.on);
  for (const Stretch& stretch : block.stretches) {
    std::vector<Way> ways = stretch.ways;
    std::stable_sort(ways.begin(), ways.end(), [&](const Way& a, const Way& b) {
      return time_on(plant, block, stretch, a) > time_on(plant, block, stretch, b);
    });
    double reached = 0;
    size_t member = 0;
    for (const Way& way : ways) {
      reached += &way == &ways.back() ? no_limit : way.weight;
      for (; member < on.size() && static_cast<double>(member) + place < reached; ++member)
        std::ranges::copy(block.states(stretch, way), on[member].begin() + stretch.first);
    }
  }
  std::map<Commitment, int> counts;
  for (const Commitment& own : on) ++counts[own];
  return counts;
}

std::map<Commitment, int> rounded(const ProximalMaster& master, const Block& block,
                                  Rounding rounding) {
  const Plant& plant = master.pool().plant_of(block);
  if (rounding == Rounding::down) return commitments_at(plant, block, 1 - trace_of_unit);
  const Series mixed = mixed_on(block);
  if (rounding == Rounding::nearest || doubt_in(master, block) <= trace_of_unit)
    return commitments_at(plant, block, 0.5);
  std::map<Commitment, int> counts;
  Commitment own;
  for (int member = 0; member < block.count(); ++member) {
    const double level = member + trace_of_unit;
    if (member == 0 ||
        std::ranges::any_of(mixed, [&](double on) { return on > level - 1 && on <= level; }))
      own = rounded_up(plant, master.prices(), block, mixed, level);
    if (own.empty()) return commitments_at(plant, block, 0.5);
    ++counts[own];
  }
  return counts;
}

// Each block must have one commitment.
Plan plan_of(const ProximalMaster& master) {
  Plan plan{.plants = std::vector<Trajectory>(master.problem().size()),
            .storage = master.pool().storage()};
  for (const Block& block : master.blocks()) {
    Trajectory trajectory{block.columns.front()->trajectory.on, mixed_power(block)};
    for (double& mw : trajectory.power) mw /= block.count();
    for (const int member : block.members) plan.plants[member] = trajectory;
  }
  return plan;
}

// Nothing if no dispatch can meet the rules.
std::optional<ProximalMaster> round_all(ProximalMaster master, Rounding rounding,
                                        const StopSignal& stop) {
  if (rounding == Rounding::nearest) master.round_mix(fractional_blocks(master));
  std::vector<Commitment> on(master.problem().size());
  for (const Block& block : master.blocks()) {
    auto member = block.members.begin();
    for (const auto& [own, count] : rounded(master, block, rounding)) {
      for (int copy = 0; copy < count; ++copy) on[*member++] = own;
    }
  }
  commit_enough(master.prices(), master.pool().storage(), master.system_values(), on, stop);
  for (size_t index = 0, blocks = master.blocks().size(); index < blocks; ++index) {
    std::map<Commitment, int> counts;
    for (const int member : master.blocks()[index].members) ++counts[on[member]];
    hold(master, index, counts);
  }
  if (master.converge({1e-4, rounds_before_repair, stop}) == Convergence::cut_off) return {};
  return master;
}

// Tries the roundings in turn until one is good enough, and gives the best.
std::optional<ProximalMaster> best_rounding(const ProximalMaster& master, double gap,
                                            const StopSignal& stop) {
  std::optional<ProximalMaster> best;
  std::array order{Rounding::nearest, Rounding::up, Rounding::down};
  if (master.problem().size() < least_units_to_cancel) std::swap(order[0], order[1]);
  for (const Rounding rounding : order) {
    if (stop()) return {};
    std::optional<ProximalMaster> next = round_all(master, rounding, stop);
    if (next && (!best || next->likely_cost() < best->likely_cost())) best = std::move(next);
    // Behind a congested line, a unit too many can be as bad as one too few.
    const double enough = rounding == Rounding::nearest && rounding == order[0] ? gap : far_share;
    if (best && best->likely_cost() < master.level() + enough * std::abs(master.level())) break;
  }
  return stop() ? std::nullopt : std::move(best);
}

}  // namespace

std::vector<size_t> fractional_blocks(const ProximalMaster& master) {
  std::vector<std::pair<double, size_t>> sizes;
  for (size_t index = 0; index < master.blocks().size(); ++index) {
    const Block& block = master.blocks()[index];
    if (block.stretches.empty()) continue;
    const double doubt = doubt_in(master, block);
    if (doubt > trace_of_unit)
      sizes.emplace_back(-master.pool().plant_of(block).design.max_mw * (1 - doubt), index);
  }
  std::sort(sizes.begin(), sizes.end());
  std::vector<size_t> blocks;
  blocks.reserve(sizes.size());
  for (const auto& [size, index] : sizes) blocks.push_back(index);
  return blocks;
}

void round_blocks(ProximalMaster& master, std::span<const size_t> blocks, Rounding rounding) {
  if (rounding == Rounding::nearest) master.round_mix(blocks);
  for (const size_t index : blocks)
    hold(master, index, rounded(master, master.blocks()[index], rounding));
}

void offer_rounded(const ProximalMaster& master, double gap, Record& record) {
  const StopSignal stop = record.stop_signal();
  const std::optional<ProximalMaster> whole = best_rounding(master, gap, stop);
  if (!whole || whole->level() >= record.cost()) return;
  const double size = std::abs(master.level());
  const double rise = whole->level() - master.level();
  // A schedule that cannot close the gap is not worth much work, least of all one far from the
  // bound.
  const double allowance = rise > far_share * size ? no_limit
                           : rise > gap * size     ? rise
                                                   : gap * size / 4;
  if (std::optional<Plan> plan =
          repair(plan_of(*whole), whole->prices(), whole->system_values(), allowance, stop))
    offer_repaired(record, std::move(*plan));
}

}  // namespace ucsolve
