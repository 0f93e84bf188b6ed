// The choices of model and engine, checked and with their defaults filled in.
#pragma once

#include "ucsolve/solve.hpp"

namespace ucsolve {

struct Method {
  Formulation formulation = Formulation::automatic;
  int threads = 1;
  Engine engine = Engine::highs;
  Cutting cutting = Cutting::separation;
  bool bare_engine = false;
};

/// These throw InputError for a choice that cannot be used.
Method method_of(const Options& options);
int thread_count(int asked);

}  // namespace ucsolve
