#include "solver/scenarios/own_integers.hpp"

#include <algorithm>

#include "solver/model/regimes.hpp"
#include "solver/record/realise.hpp"
#include "solver/search/sub_mip.hpp"

namespace ucsolve {
namespace {

// A unit is left open within so many periods of one in which it is partly on.
constexpr int reach = 2;

std::vector<Commitment> rules_near(const Formulated& relaxed, const Values& values) {
  std::vector<Commitment> rules;
  for (const GroupColumns& unit : relaxed.groups) {
    const Series on = values_of(unit.states.on, values);
    const int periods = unit.states.periods();
    Commitment& rule = rules.emplace_back();
    for (const double state : on) rule.push_back(state > 0.5 ? 1 : 0);
    for (int t = 0; t < periods; ++t) {
      if (std::abs(on[t] - std::round(on[t])) <= 1e-9) continue;
      std::fill(rule.begin() + std::max(0, t - reach),
                rule.begin() + std::min(periods, t + reach + 1), undecided);
    }
  }
  return rules;
}

}  // namespace

std::optional<Plan> with_whole_integers(const Formulated& relaxed, const Values& values, double gap,
                                        const StopSignal& stop) {
  const Problem& problem = relaxed.system->problem();
  const std::vector<Commitment> rules = rules_near(relaxed, values);
  if (std::ranges::all_of(
          rules, [](const Commitment& rule) { return std::ranges::count(rule, undecided) == 0; })) {
    Plan plan = read_plan(problem, relaxed, values);
    const bool has_whole_bands = std::ranges::all_of(relaxed.groups, [&](const GroupColumns& unit) {
      return std::ranges::all_of(unit.bands.on, [&](const ExprSeries& band) {
        return std::ranges::all_of(values_of(band, values),
                                   [](double on) { return std::min(on, 1 - on) <= 1e-9; });
      });
    });
    return has_whole_bands && keeps_regimes(problem, plan) ? plan : dispatch(problem, rules, stop);
  }
  const Formulated near = three_binary(problem, group_plants(problem, Alike::never), rules);
  SearchSettings settings{
      .relative_gap = gap, .most_plunges = 20, .most_cut_rounds = 5, .stop = stop};
  if (problem.watchlist)
    settings.late_rows = [&](const Values& found) { return late_limits(near, found); };
  const std::optional<Values> best = solve_sub_mip(near.model, std::move(settings)).values;
  return best ? realise(problem, near, *best, Latitude::same_counts, stop) : std::nullopt;
}

}  // namespace ucsolve
