// Separates the paper's inequalities for a model of your own. It needs no solver.
#include <iostream>
#include <string>
#include <ucsolve/cuts.hpp>

int main() {  // NOLINT(bugprone-exception-escape)
  namespace cuts = ucsolve::cuts;
  const cuts::UnitLimits unit{.min_mw = 8,
                              .max_mw = 80,
                              .ramp_up = 10,
                              .ramp_down = 10,
                              .startup_limit = 15,
                              .shutdown_limit = 15,
                              .min_up = 5};
  // In a cut callback, these are the node's values of the unit's columns.
  const cuts::Point point{.output = {0, 40, 40}, .on = {0, 0.5, 0.5}};

  const auto found = cuts::separate({unit}, {point});
  for (const cuts::Cut& cut : found.front()) {
    // Hand this row to your solver in place of printing it.
    std::cout << cuts::name_of(cut.member.family) << ":" << std::showpos;
    for (const auto& [period, factor] : cut.row.output)
      std::cout << ' ' << factor << " x" << std::to_string(period);
    for (const auto& [period, factor] : cut.row.on)
      std::cout << ' ' << -factor << " y" << std::to_string(period);
    std::cout << " <= 0\n";
  }
}
