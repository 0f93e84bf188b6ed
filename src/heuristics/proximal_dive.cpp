#include "heuristics/proximal_dive.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "heuristics/adequacy.hpp"
#include "heuristics/repair.hpp"

namespace ucsolve {
namespace {

// A rounding that costs this share more than the mix has gone badly.
constexpr double far_share = 0.05;
// Fewer units cannot make up for each other's rounding, and what they lack is slow to repair.
constexpr int least_units_to_cancel = 20;
// Less of a unit than this is taken for what is left of an earlier round.
constexpr double trace_of_unit = 0.01;
constexpr int most_steps = 20;
constexpr int rounds_a_step = 10;
constexpr int rounds_before_repair = 16;
// The share of the units in doubt that a step rounds.
constexpr double share_a_step = 0.4;

void hold(ProximalMaster& master, size_t block, const std::map<Commitment, int>& counts) {
  for (const auto& [on, count] : counts) master.restrict(block, count, on);
}

// In each stretch the ways are laid side by side, those that are longest on first, and each unit
// takes the one at this place in its share.
std::map<Commitment, int> commitments_at(const Block& block, double place) {
  std::vector<Commitment> on(block.members.size(), block.columns.front()->trajectory.on);
  for (const Stretch& stretch : block.stretches) {
    std::vector<Way> ways = stretch.ways;
    std::stable_sort(ways.begin(), ways.end(), [&](const Way& a, const Way& b) {
      return std::ranges::count(block.states(stretch, a), 1) >
             std::ranges::count(block.states(stretch, b), 1);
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

std::map<Commitment, int> covering_commitments(const ProximalMaster& master, const Block& block,
                                               Pricer& pricer) {
  const Series mixed = mixed_on(block);
  const bool is_whole = std::all_of(mixed.begin(), mixed.end(), [](double on) {
    return std::abs(on - std::round(on)) <= trace_of_unit;
  });
  if (is_whole) return commitments_at(block, 0.5);
  const Plant& plant = master.pool().plant_of(block);
  Prices prices(master.problem().periods);
  master.prices().fill(plant.design, prices);
  std::map<Commitment, int> rules;
  for (int member = 0; member < block.count(); ++member) {
    Commitment rule = block.rule;
    rule.resize(mixed.size(), undecided);
    for (size_t t = 0; t < mixed.size(); ++t) {
      if (mixed[t] > member + trace_of_unit) rule[t] = 1;
    }
    ++rules[rule];
  }
  std::map<Commitment, int> counts;
  for (const auto& [rule, count] : rules) {
    if (pricer.solve(plant, prices, rule) == no_limit) return commitments_at(block, 0.5);
    counts[pricer.best().on] += count;
  }
  return counts;
}

enum class Rounding { nearest, up, down };

std::map<Commitment, int> rounded(const ProximalMaster& master, const Block& block,
                                  Rounding rounding, Pricer& pricer) {
  if (rounding == Rounding::up) return covering_commitments(master, block, pricer);
  return commitments_at(block, rounding == Rounding::nearest ? 0.5 : 1 - trace_of_unit);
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

// The blocks that are partly on, the largest and the nearest to whole first.
std::vector<size_t> fractional_blocks(const ProximalMaster& master) {
  std::vector<std::pair<double, size_t>> sizes;
  for (size_t index = 0; index < master.blocks().size(); ++index) {
    const Block& block = master.blocks()[index];
    if (block.stretches.empty()) continue;
    double doubt = 0;
    for (const double on : mixed_on(block)) doubt = std::max(doubt, std::abs(on - std::round(on)));
    if (doubt > trace_of_unit)
      sizes.emplace_back(-master.pool().plant_of(block).design.max_mw * (1 - doubt), index);
  }
  std::sort(sizes.begin(), sizes.end());
  std::vector<size_t> blocks;
  blocks.reserve(sizes.size());
  for (const auto& [size, index] : sizes) blocks.push_back(index);
  return blocks;
}

// Nothing if no dispatch can meet the rules.
std::optional<ProximalMaster> round_all(ProximalMaster master, Rounding rounding,
                                        const StopSignal& stop) {
  Pricer pricer;
  if (rounding == Rounding::nearest) master.round_mix(fractional_blocks(master));
  std::vector<Commitment> on(master.problem().size());
  for (const Block& block : master.blocks()) {
    auto member = block.members.begin();
    for (const auto& [own, count] : rounded(master, block, rounding, pricer)) {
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

// What rounding up would cost at most in no-load costs alone.
double cost_in_doubt(const ProximalMaster& master, const std::vector<size_t>& blocks) {
  double cost = 0;
  for (const size_t index : blocks) {
    const Block& block = master.blocks()[index];
    const Design& design = master.pool().plant_of(block).design;
    const Series on = mixed_on(block);
    for (int t = 0; t < std::ssize(on); ++t)
      cost +=
          (std::ceil(on[t] - trace_of_unit) - on[t]) * std::abs(design.at(t).corner_cost.front());
  }
  return cost;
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

// `floor` is the level of the mix before it was rounded.
void offer_repaired(const ProximalMaster& whole, double floor, RepairWindows windows,
                    Record& record, const StopSignal& stop) {
  const double gap = record.gap() * std::abs(floor);
  const double rise = whole.level() - floor;
  // A schedule that cannot close the gap is not worth much work, least of all a first one that
  // will be far from the bound.
  const bool is_far = !record.best() && rise > far_share * std::abs(floor);
  const double allowance = is_far ? no_limit : rise > gap ? rise : gap / 4;
  if (std::optional<Plan> plan =
          repair(plan_of(whole), whole.prices(), whole.system_values(), allowance, windows, stop))
    record.offer(std::move(*plan));
}

}  // namespace

void round_and_repair(const ProximalMaster& master, Record& record, const StopSignal& stop) {
  const std::optional<ProximalMaster> whole = best_rounding(master, record.gap(), stop);
  if (whole && whole->level() < record.cost())
    offer_repaired(*whole, master.level(), RepairWindows::short_ones, record, stop);
}

void dive_proximally(ProximalMaster master, Record& record, const StopSignal& stop) {
  const double gap = record.gap() * std::abs(master.level());
  Pricer pricer;
  for (int step = 0; step < most_steps && !stop(); ++step) {
    std::vector<size_t> blocks = fractional_blocks(master);
    if (blocks.empty() || cost_in_doubt(master, blocks) < 0.5 * gap) break;
    blocks.resize(
        static_cast<size_t>(std::ceil(static_cast<double>(blocks.size()) * share_a_step)));
    std::optional<ProximalMaster> best;
    for (const Rounding rounding : {Rounding::nearest, Rounding::up}) {
      ProximalMaster next = master;
      if (rounding == Rounding::nearest) next.round_mix(blocks);
      for (const size_t index : blocks)
        hold(next, index, rounded(next, next.blocks()[index], rounding, pricer));
      const Convergence end = next.converge({record.gap() / 3, rounds_a_step, stop});
      if (end != Convergence::cut_off && (!best || next.likely_cost() < best->likely_cost()))
        best = std::move(next);
      if (best && best->likely_cost() < master.likely_cost() + 0.5 * gap) break;
    }
    if (!best || best->level() >= record.cost()) break;
    master = std::move(*best);
  }
  const std::optional<ProximalMaster> whole = best_rounding(master, record.gap(), stop);
  if (!whole || whole->level() >= record.cost()) return;
  offer_repaired(*whole, master.level(), RepairWindows::short_ones, record, stop);
  if (!stop() && whole->level() + gap / 4 < record.cost() && suits_one_window(master.problem()))
    offer_repaired(*whole, master.level(), RepairWindows::one, record, stop);
}

}  // namespace ucsolve
