// The parts of the report, each as HTML; empty where the result has nothing for it.
#pragma once

#include "report/accounts.hpp"
#include "ucsolve/check.hpp"

namespace ucsolve {

/// A schedule that has the shape of its case.
struct Reported {
  const Case& input;
  const Schedule& schedule;
  const Verdict& verdict;
  const std::vector<PlantAccount>& accounts;
  /// Less energy than this is not told.
  double least_mwh = 0;
};

// Over the periods.
std::string dispatch_section(const Reported& reported);
std::string commitment_section(const Reported& reported);
std::string price_section(const Case& input, const MarketPrices& prices);
std::string storage_section(const Reported& reported);
std::string curtailment_section(const Reported& reported);

// Over the whole horizon.
std::string line_section(const Reported& reported);
std::string cost_section(const Reported& reported);
std::string plant_section(const Reported& reported);
std::string progress_section(const Result& result);

/// The units that produce, cheapest first, with their running cost a MWh; then, with an infinite
/// one, those that do not.
std::vector<std::pair<double, const PlantAccount*>> merit_order(const Reported& reported);

/// An empty sum counts as zeros.
void add_to(Series& sum, const Series& more);

}  // namespace ucsolve
