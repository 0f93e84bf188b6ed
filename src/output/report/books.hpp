// The totals of a schedule over the horizon, for the summary and the report.
#pragma once

#include <cmath>

#include "data/case/layout.hpp"
#include "output/report/accounts.hpp"
#include "ucsolve/check.hpp"

namespace ucsolve {

/// Each amount is a mean over the periods, in MW.
struct ReserveAccount {
  double required = 0;
  double online = 0;
  double offline = 0;
  double stored = 0;
  double nested = 0;  ///< Given to reserves that count toward it.
  double lacking = 0;
  double mean_price = NAN;
  double top_price = NAN;
};

struct LinkAccount {
  double forward_mwh = 0;
  double backward_mwh = 0;
  double lost_mwh = 0;  ///< What leaves buses and reaches none.
  double peak_share = 0;
  double periods_full = 0;
  double cost = 0;
  double rent = NAN;  ///< What it is paid at its buses, less what it pays.
};

/// Of the block that is nearest to a bound, or furthest past one.
struct LimitAccount {
  int block = 0;
  double value = 0;
  double least = -no_limit;
  double most = no_limit;
  /// 1 at the nearer bound, and more past it. For a maximum, the value as a share of it.
  double use = -no_limit;
  double blocks_binding = 0;
  double price = NAN;  ///< Of any block, the furthest from 0.
};

struct CostPart {
  std::string_view label;
  double dollars = 0;
};

/// Each list is in the order of the case.
struct Books {
  std::vector<AssetAccount> assets;
  std::vector<ReserveAccount> reserves;
  std::vector<LinkAccount> links;
  std::vector<LimitAccount> limits;
  std::vector<CostPart> costs;  ///< They add up to the checker's cost.
  double cost = 0;
};

/// The schedule must have the shape of the case. Limits are left out if the verdict lacks them.
Books make_books(const Case& input, const Schedule& schedule, const Verdict& verdict,
                 const std::optional<MarketPrices>& prices);

/// Adds a scenario's books to the expected ones, which begin empty. Peaks, and each limit's
/// tightest block, are those of any scenario.
void add_scenario(Books& expected, const Books& books, double probability);

/// The prices may be null.
LinkAccount link_account(const Case& input, const Layout& layout, const Link& link,
                         const Series& flow, const MarketPrices* prices);

/// The MW that the links take from the buses, less what they give, in each period.
Series link_losses(const Case& input, const Schedule& schedule);

double energy_of(const Case& input, const Series& mw);
double energy_of(const Case& input, const Table& mw);
Series inflow_of(const Storage& store);

/// The places of the limits.
std::vector<size_t> tightest_first(const std::vector<LimitAccount>& limits);

}  // namespace ucsolve
