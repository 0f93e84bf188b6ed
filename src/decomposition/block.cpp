#include "decomposition/block.hpp"

#include <algorithm>

namespace ucsolve {
namespace {

constexpr double same_mw = 1e-9;
constexpr double no_weight = 1e-11;

// For each boundary t, between periods t - 1 and t, over all entries: the shortest time that the
// state of t - 1 has lasted, the shortest time that the state of t goes on, and whether the first
// is the same for all. A state that reaches an end of the horizon has no minimum time to keep
// there.
struct Spells {
  std::vector<double> least_before;
  std::vector<double> least_after;
  std::vector<bool> same_before;
};

Spells measure_spells(const Plant& plant, const Block& block, int periods) {
  Spells spells{Series(periods, no_limit), Series(periods, no_limit),
                std::vector<bool>(periods, true)};
  for (const Entry& entry : block.entries) {
    const Commitment& on = entry.column->trajectory.on;
    const bool is_first = &entry == block.entries.data();
    if (!is_first && on == block.entries.front().column->trajectory.on) continue;
    double before = plant.history.periods_off;
    if (plant.history.state == InitialState::on) before = on[0] ? no_limit : 0;
    if (plant.history.state == InitialState::off && on[0]) before = 0;
    double after = no_limit;
    for (int t = 1, back = periods - 1; t < periods; ++t, --back) {
      before = t > 1 && on[t - 1] != on[t - 2] ? 1 : before + 1;
      if (!is_first && before != spells.least_before[t]) spells.same_before[t] = false;
      spells.least_before[t] = std::min(spells.least_before[t], before);
      after = back + 1 < periods && on[back] != on[back + 1] ? 1 : after + 1;
      spells.least_after[back] = std::min(spells.least_after[back], after);
    }
  }
  return spells;
}

// True if any entry's periods before t can go with any other's from t on, each at its own cost and
// with its own reserve.
bool is_junction(const Design& design, const Block& block, const Spells& spells, int t) {
  const Trajectory& key = block.entries.front().column->trajectory;
  const bool running = key.on[t - 1] && key.on[t];
  for (const Entry& entry : block.entries) {
    const Trajectory& other = entry.column->trajectory;
    if (other.on[t - 1] != key.on[t - 1] || other.on[t] != key.on[t]) return false;
    const auto differs = [&](int at) {
      return std::abs(other.power[at] - key.power[at]) > same_mw;
    };
    if (running && design.ramps_bind() &&
        (differs(t - 1) || (design.reserve_uses_ramp_down && differs(t))))
      return false;
  }
  if (spells.same_before[t] || (key.on[t - 1] && !key.on[t])) return true;
  if (!key.on[t - 1] && key.on[t]) return false;
  const double shortest = spells.least_before[t] + spells.least_after[t];
  return running
             ? shortest >= design.min_up
             : shortest >= std::max<double>(design.min_down, design.start_tiers.back().periods_off);
}

bool same_way(const Trajectory& a, const Trajectory& b, int first, int end) {
  for (int t = first; t < end; ++t) {
    if (a.on[t] != b.on[t] || std::abs(a.power[t] - b.power[t]) > same_mw) return false;
  }
  return true;
}

void add_stretch(const Block& block, int first, int end, std::vector<Stretch>& stretches) {
  const auto way = [&](int entry) -> const Trajectory& {
    return block.entries[entry].column->trajectory;
  };
  int differing = 1;
  while (differing < std::ssize(block.entries) && same_way(way(0), way(differing), first, end))
    ++differing;
  if (differing == std::ssize(block.entries)) return;
  std::vector<Alternative>& alternatives =
      stretches.emplace_back(Stretch{first, end, {}}).alternatives;
  for (int entry = 0; entry < std::ssize(block.entries); ++entry) {
    const std::vector<Idleness>& by_period = block.entries[entry].idle;
    const Idleness idle = *std::max_element(by_period.begin() + first, by_period.begin() + end);
    const auto known =
        std::find_if(alternatives.begin(), alternatives.end(), [&](const Alternative& other) {
          return same_way(way(other.entry), way(entry), first, end);
        });
    if (known == alternatives.end()) {
      alternatives.push_back({entry, idle, 0});
    } else {
      known->idle = std::min(known->idle, idle);
    }
  }
}

// The entry that takes alternative `picks[s]` in each stretch s.
Entry splice(const Block& block, const std::vector<Stretch>& stretches,
             const std::vector<size_t>& picks, double weight) {
  const std::shared_ptr<const Column>& base =
      block.entries[stretches.front().alternatives[picks.front()].entry].column;
  Entry entry{base, weight, std::vector<Idleness>(base->cost.size(), 0)};
  std::shared_ptr<Column> spliced;
  for (size_t s = 0; s < stretches.size(); ++s) {
    const Alternative& pick = stretches[s].alternatives[picks[s]];
    const Column& source = *block.entries[pick.entry].column;
    std::fill(entry.idle.begin() + stretches[s].first, entry.idle.begin() + stretches[s].end,
              pick.idle);
    if (&source == base.get()) continue;
    if (!spliced) entry.column = spliced = std::make_shared<Column>(*base);
    for (int t = stretches[s].first; t < stretches[s].end; ++t) {
      spliced->trajectory.on[t] = source.trajectory.on[t];
      spliced->trajectory.power[t] = source.trajectory.power[t];
      spliced->reserve[t] = source.reserve[t];
      spliced->cost[t] = source.cost[t];
    }
  }
  return entry;
}

// Lays each stretch's weights side by side from 0 to the count, and makes an entry of every slice.
// Leaves `picks` at each stretch's last alternative with a weight.
std::vector<Entry> weighted_entries(const Block& block, const std::vector<Stretch>& stretches,
                                    std::vector<size_t>& picks) {
  const auto has_next = [&](size_t s) {
    const std::vector<Alternative>& alternatives = stretches[s].alternatives;
    return picks[s] + 1 < alternatives.size() && alternatives[picks[s] + 1].weight > no_weight;
  };
  Series reached;
  for (const Stretch& stretch : stretches) reached.push_back(stretch.alternatives.front().weight);
  std::vector<Entry> entries;
  for (double level = 0;;) {
    size_t turning = stretches.size();
    for (size_t s = 0; s < stretches.size(); ++s) {
      if (has_next(s) && (turning == stretches.size() || reached[s] < reached[turning]))
        turning = s;
    }
    const double next = turning == stretches.size() ? block.count() : reached[turning];
    entries.push_back(splice(block, stretches, picks, std::max(0.0, next - level)));
    if (turning == stretches.size()) return entries;
    level = next;
    reached[turning] += stretches[turning].alternatives[++picks[turning]].weight;
  }
}

}  // namespace

Column make_column(const Plant& plant, const Trajectory& trajectory) {
  Column column{trajectory, Series(trajectory.on.size()), period_costs(plant, trajectory)};
  for (int t = 0; t < std::ssize(trajectory.on); ++t)
    column.reserve[t] = headroom(plant, trajectory, t);
  return column;
}

double value_of(const Plant& plant, const Column& column, const Prices& prices) {
  double value = 0;
  for (int t = 0; t < prices.periods(); ++t) {
    value += column.cost[t] - prices.of(Product::energy)[t] * column.trajectory.power[t] -
             prices.of(Product::reserve)[t] * column.reserve[t] -
             prices.of(Product::capacity)[t] * column.trajectory.on[t] * plant.design.at(t).max_mw;
  }
  return value;
}

std::vector<Stretch> find_stretches(const Plant& plant, const Block& block) {
  std::vector<Stretch> stretches;
  if (block.entries.size() < 2) return stretches;
  const int periods = static_cast<int>(block.entries.front().idle.size());
  const Spells spells = measure_spells(plant, block, periods);
  for (int first = 0, end = 1; end <= periods; ++end) {
    if (end < periods && !is_junction(plant.design, block, spells, end)) continue;
    add_stretch(block, first, end, stretches);
    first = end;
  }
  return stretches;
}

void recombine(Block& block, std::vector<Stretch> stretches, int most_idle) {
  if (stretches.empty()) {
    block.entries.resize(1);
    block.entries.front().weight = block.count();
    std::fill(block.entries.front().idle.begin(), block.entries.front().idle.end(), 0);
    return;
  }
  for (Stretch& stretch : stretches) {
    std::stable_sort(
        stretch.alternatives.begin(), stretch.alternatives.end(),
        [](const Alternative& a, const Alternative& b) { return a.weight > b.weight; });
    std::erase_if(stretch.alternatives, [&](const Alternative& a) {
      return a.idle > most_idle && a.weight <= no_weight;
    });
  }
  std::vector<size_t> weighted(stretches.size(), 0);
  std::vector<Entry> entries = weighted_entries(block, stretches, weighted);
  // The alternatives without weight share as few entries as they can.
  for (size_t depth = 1;; ++depth) {
    std::vector<size_t> picks(stretches.size(), 0);
    for (size_t s = 0; s < stretches.size(); ++s) {
      if (weighted[s] + depth < stretches[s].alternatives.size()) picks[s] = weighted[s] + depth;
    }
    if (std::all_of(picks.begin(), picks.end(), [](size_t pick) { return pick == 0; })) break;
    entries.push_back(splice(block, stretches, picks, 0));
  }
  block.entries = std::move(entries);
}

}  // namespace ucsolve
