// The parts of the report, each as HTML; empty where the result has nothing for it.
#pragma once

#include "problem/problem.hpp"
#include "report/markup.hpp"
#include "ucsolve/check.hpp"

namespace ucsolve {

/// A schedule that has the shape of its case.
struct Reported {
  const Case& input;
  const Problem& problem;
  const Schedule& schedule;
  const Verdict& verdict;
};

// Over the periods.
std::string dispatch_section(const Reported& reported);
std::string commitment_section(const Reported& reported);
std::string price_section(const Case& input, const MarketPrices& prices);

// Over the whole horizon.
std::string line_section(const Reported& reported);
std::string cost_section(const Reported& reported);
std::string progress_section(const Result& result);

/// One unit's costs over the horizon.
struct UnitCosts {
  double at_minimum = 0;
  double above_minimum = 0;
  double starts = 0;
  double stops = 0;
  double mwh = 0;
};
UnitCosts costs_of(const Reported& reported, int unit);

}  // namespace ucsolve
