// The two halves of the oracle's model.
#pragma once

#include "engine/model.hpp"
#include "problem/plant.hpp"

namespace ucsolve::testing {

struct PlainUnit {
  std::vector<Expr> on;
  std::vector<Expr> power;
  std::vector<Expr> reserve;
};

void add_plain_system(Model& model, const Case& input, const std::vector<PlainUnit>& units);

}  // namespace ucsolve::testing
