#include "solve/branch_and_price.hpp"

#include <algorithm>
#include <bit>
#include <list>
#include <utility>

#include "heuristics/dive.hpp"
#include "tree/branch_and_cut.hpp"

namespace ucsolve {
namespace {

constexpr size_t most_forks_tried = 3;

// Either at least `count` of a block's plants are on in the period, or fewer are.
struct Fork {
  size_t block = 0;
  int period = 0;
  int count = 0;
  double doubtful_mw = 0;
};

// One for each block that is partly on, the most promising first.
std::vector<Fork> forks_of(const Master& master) {
  std::vector<Fork> forks;
  for (size_t index = 0; index < master.blocks().size(); ++index) {
    const Block& block = master.blocks()[index];
    const Design& design = master.problem().plants[block.members.front()].design;
    Fork best;
    const Series mixed = mixed_on(block);
    for (int t = 0; t < master.problem().periods; ++t) {
      const double on = mixed[t];
      const double doubt = (on - std::floor(on)) * (std::ceil(on) - on);
      const double mw = doubt * design.at(t).max_mw;
      if (doubt > 1e-5 && on < block.count() && mw > best.doubtful_mw)
        best = {index, t, static_cast<int>(std::ceil(on)), mw};
    }
    if (best.doubtful_mw > 0) forks.push_back(best);
  }
  std::stable_sort(forks.begin(), forks.end(),
                   [](const Fork& a, const Fork& b) { return a.doubtful_mw > b.doubtful_mw; });
  return forks;
}

// The plants of a block are interchangeable, so it does not matter which of them are held.
Master side_of(Master master, const Fork& fork, bool on) {
  const Block& block = master.blocks()[fork.block];
  Commitment rule = block.rule;
  rule.resize(master.problem().periods, undecided);
  rule[fork.period] = on ? 1 : 0;
  const int held = on ? fork.count : static_cast<int>(block.members.size()) - fork.count + 1;
  master.restrict(fork.block, held, std::move(rule));
  return master;
}

// The sides below the cutoff, of the fork that raises both bounds the most. Nothing if there is no
// fork, or if a side does not converge.
std::optional<std::list<Master>> children_of(const Master& parent, const Master::Goal& goal) {
  std::vector<Fork> forks = forks_of(parent);
  forks.resize(std::min(forks.size(), most_forks_tried));
  std::optional<std::list<Master>> best;
  double best_gain = -1;
  for (const Fork& fork : forks) {
    std::list<Master> sides;
    double gain = 1;
    for (const bool on : {false, true}) {
      Master side = side_of(parent, fork, on);
      const Convergence outcome = side.converge(goal);
      if (outcome == Convergence::unfinished) return {};
      gain *= std::max(1e-6 * std::abs(parent.bound()), side.bound() - parent.bound());
      if (outcome == Convergence::reached) sides.push_back(std::move(side));
    }
    if (sides.size() < 2) return sides;
    if (gain <= best_gain) continue;
    best_gain = gain;
    best = std::move(sides);
  }
  return best;
}

// The share of the way to the cutoff that the bound must have gone. It allows at most 77 nodes.
double share_due(unsigned nodes) { return std::sqrt(nodes) / 8 - 0.1; }

}  // namespace

void branch_and_price(const Master& root, Record& record, int least_nodes) {
  const auto cutoff = [&] { return cutoff_below(record.cost(), record.gap()); };
  std::list<Master> open{root};
  for (unsigned nodes = 0; !open.empty(); ++nodes) {
    const auto least =
        std::min_element(open.begin(), open.end(),
                         [](const Master& a, const Master& b) { return a.bound() < b.bound(); });
    if (least->bound() >= cutoff()) break;
    record.prove(least->bound());
    const bool is_slow =
        least->bound() - root.bound() < share_due(nodes) * (cutoff() - root.bound());
    if (record.over() || (is_slow && std::cmp_greater_equal(nodes, least_nodes))) return;
    std::optional<std::list<Master>> children =
        children_of(*least, {.relative_tolerance = std::max(1e-7, record.gap() / 20),
                             .cutoff = cutoff(),
                             .most_rounds = 200,
                             .stop = record.stop_signal()});
    if (!children || (nodes > 2 && std::has_single_bit(nodes)))
      dive(*least, record, Depth::to_the_end);
    if (!children) return;
    open.erase(least);
    open.splice(open.end(), *children);
  }
  record.prove(cutoff());
  record.settle();
}

}  // namespace ucsolve
