// The routes of `auto`, which a small case takes only if it is forced to.
#pragma once

#include <array>

#include "solve/stages.hpp"

namespace ucsolve::testing {

struct Forced {
  const char* name;
  Route route;
  int threads = 1;
};

inline const std::array<Forced, 10> routes{{
    {"proximal bundle", {.proximal = true}},
    {"time windows", {.proximal = true, .window_periods = 2}, 2},
    {"the tree alone", {.most_master_rounds = 0}},
    {"prices from the whole LP", {.most_limits_a_decision = -1}},
    {"prices, but no dive", {.most_limits_a_decision = no_limit, .dives = false}},
    {"cores", {.dives = false, .first_core_decisions = 2, .least_core_ratio = 1}},
    {"cores beside the root", {.first_core_decisions = 2, .least_core_ratio = 1}, 2},
    {"cores after a dive", {.first_core_decisions = 2, .least_core_ratio = 1}},
    {"no groups", {.most_master_rounds = 2, .groupings = {Alike::never}}, 2},
    {"the engine's own search", {.dives = false, .groupings = {}}},
}};

inline Result solve_by_route(const Case& input, const Forced& forced, double gap) {
  Record record(input, gap);
  record.connect(1);
  Route route = forced.route;
  route.engine_takes_turns = false;
  solve_automatically(record, forced.threads, route);
  return record.result();
}

}  // namespace ucsolve::testing
