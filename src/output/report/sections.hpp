// The parts of the report, each as HTML; empty where the result has nothing for it.
#pragma once

#include "output/report/books.hpp"
#include "output/report/spread.hpp"

namespace ucsolve {

/// A schedule that has the shape of its case.
struct Reported {
  const Case& input;
  const Schedule& schedule;
  /// Empty for the expectation of scenarios.
  const Verdict& verdict;
  const Books& books;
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
std::string reserve_section(const Reported& reported);
std::string link_section(const Reported& reported);
std::string limit_section(const Reported& reported);
std::string line_section(const Reported& reported);
std::string cost_section(const Reported& reported);
std::string plant_section(const Reported& reported);
std::string progress_section(const Result& result);

/// There must be a scenario that is served.
std::string scenario_section(const Case& input, const Result& result,
                             const std::vector<Served>& served);

/// The units that produce, cheapest first, with their running cost a MWh; then, with an infinite
/// one, those that do not.
std::vector<std::pair<double, const AssetAccount*>> merit_order(const Reported& reported);

/// With 0 for what is below.
Series above_zero(Series series);
/// An empty sum counts as zeros.
void add_to(Series& sum, const Series& more);

}  // namespace ucsolve
