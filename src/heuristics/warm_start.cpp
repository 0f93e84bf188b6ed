#include "heuristics/warm_start.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "heuristics/dive.hpp"
#include "search/realise.hpp"

namespace ucsolve {
namespace {

// As many of the wanted states, from the first on, as the plant's own rules allow.
Commitment allowed_part(const Plant& plant, const std::vector<int>& wanted, const Prices& prices,
                        Pricer& pricer) {
  const int known = std::min(prices.periods(), static_cast<int>(wanted.size()));
  Commitment rule(prices.periods(), undecided);
  for (int t = 0; t < known; ++t) rule[t] = wanted[t] != 0 ? 1 : 0;
  if (pricer.solve(plant, prices, rule) < no_limit) return rule;
  Commitment kept(prices.periods(), undecided);
  for (int t = 0; t < known; ++t) {
    kept[t] = rule[t];
    if (pricer.solve(plant, prices, kept) == no_limit) kept[t] = undecided;
  }
  return kept;
}

// Dives under the rules, with every `freed` state in them left open.
void complete(const std::vector<Commitment>& rules, std::int8_t freed, Record& record,
              int threads) {
  Master master(record.problem(), threads);
  const size_t blocks = master.blocks().size();
  for (size_t block = 0; block < blocks; ++block) {
    std::map<Commitment, int> counts;
    for (const int member : master.blocks()[block].members) {
      Commitment rule = rules[member];
      std::replace(rule.begin(), rule.end(), freed, undecided);
      ++counts[rule];
    }
    for (const auto& [rule, count] : counts) master.restrict(block, count, rule);
  }
  const Master::Goal goal{.relative_tolerance = std::max(1e-6, record.gap() / 10),
                          .most_rounds = 100,
                          .stop = record.stop_signal()};
  if (master.converge(goal) == Convergence::reached)
    dive(std::move(master), record, Depth::to_the_end);
}

}  // namespace

void begin_from(const Schedule& start, Record& record, int threads) {
  const Problem& problem = record.problem();
  const Prices no_prices(problem.periods);
  Pricer pricer;
  std::vector<Commitment> rules;
  bool is_whole = true;
  for (int g = 0; g < problem.size() && !record.over(); ++g) {
    const Commitment& rule = rules.emplace_back(allowed_part(
        problem.plants[g], g < std::ssize(start.units) ? start.units[g].on : std::vector<int>(),
        no_prices, pricer));
    is_whole = is_whole && std::find(rule.begin(), rule.end(), undecided) == rule.end();
  }
  if (is_whole && !record.over()) {
    if (const std::optional<Plan> plan = dispatch(problem, rules, record.stop_signal()))
      record.offer(*plan);
  }
  // First as it is; then more units may run, for a load that has risen; then fewer.
  for (const std::int8_t freed : std::array<std::int8_t, 3>{undecided, 0, 1}) {
    if (!record.best() && !record.over() && !(is_whole && freed == undecided))
      complete(rules, freed, record, threads);
  }
}

}  // namespace ucsolve
