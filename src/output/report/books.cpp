#include "output/report/books.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "data/case/layout.hpp"
#include "data/case/limit_blocks.hpp"
#include "data/case/nesting.hpp"

namespace ucsolve {
namespace {

double sum_of(const Series& series) { return std::accumulate(series.begin(), series.end(), 0.0); }
double at(const Series& series, int t, double absent) {
  return series.empty() ? absent : series[t];
}

std::vector<ReserveAccount> reserve_accounts(const Case& input, const Schedule& schedule,
                                             const Verdict& verdict, const MarketPrices* prices) {
  std::vector<ReserveAccount> accounts(input.reserves.size());
  const double periods = input.periods;
  const std::vector<std::vector<int>> reached = reserves_reached(input);
  for (size_t r = 0; r < accounts.size(); ++r) {
    ReserveAccount& account = accounts[r];
    account.required = sum_of(input.reserves[r].mw) / periods;
    for (const UnitSchedule& unit : schedule.units) {
      const Series& given = given_to(input, unit, r);
      for (size_t t = 0; t < given.size(); ++t)
        (unit.on[t] != 0 ? account.online : account.offline) += given[t] / periods;
    }
    for (const StorageSchedule& store : schedule.storage)
      account.stored += store.reserves.empty() ? 0 : sum_of(store.reserves[r]) / periods;
    for (const int other : reached[r]) {
      if (std::cmp_not_equal(other, r))
        accounts[other].nested += account.online + account.offline + account.stored;
    }
    for (const Penalty& penalty : verdict.penalties) {
      if (penalty.rule == Penalty::Rule::reserve_shortfall &&
          penalty.where == input.reserves[r].name)
        account.lacking += penalty.mw / periods;
    }
    if (!prices || r >= prices->reserve.size()) continue;
    account.mean_price = sum_of(prices->reserve[r]) / periods;
    account.top_price = *std::max_element(prices->reserve[r].begin(), prices->reserve[r].end());
  }
  return accounts;
}

// What a link's flows give to the buses in period t, each weighed by `worth(bus)`.
template <class Worth>
double delivered(const Case& input, const Link& link, int t, const Series& flows,
                 const Worth& worth) {
  double sum = 0;
  const double arriving = flow_in(link, flows, t - delay_of(link, input));
  for (const auto& [bus, mw] : link_injections(link, t, flows[t], arriving))
    sum += mw * worth(*bus);
  return sum;
}

// With what is under way.
double lost_mw(const Case& input, const Link& link, int t, const Series& flows) {
  return -delivered(input, link, t, flows, [](const std::string&) { return 1.0; });
}

// `size` stands in for a bound of 0.
double use_of(double value, double bound, double side, double size) {
  if (!std::isfinite(bound)) return -no_limit;
  const double scale = side > 0 ? std::abs(bound) : std::max(std::abs(bound), std::abs(value));
  return 1 + side * (value - bound) / (bound == 0 ? size : scale);
}

LimitAccount limit_account(const Limit& limit, const Series& values, const Series& prices) {
  LimitAccount account;
  double size = 1e-3;
  for (const double value : values) size = std::max(size, std::abs(value));
  for (int block = 0; block < std::ssize(values); ++block) {
    const double least = at(limit.min, block, -no_limit);
    const double most = at(limit.max, block, no_limit);
    const double use =
        std::max(use_of(values[block], least, -1, size), use_of(values[block], most, 1, size));
    account.blocks_binding += use >= 1 - 1e-5 ? 1 : 0;
    if (block == 0 || use > account.use + 1e-6)
      account = {block, values[block], least, most, use, account.blocks_binding};
  }
  for (const double price : prices) {
    if (!(std::abs(price) <= std::abs(account.price))) account.price = price;
  }
  return account;
}

std::vector<CostPart> cost_parts(const Case& input, const Schedule& schedule, const Books& books,
                                 const Verdict& verdict) {
  using Of = AssetAccount::Of;
  const auto total = [&](double AssetAccount::*part, std::optional<Of> of = {}) {
    double dollars = 0;
    for (const AssetAccount& asset : books.assets)
      dollars += !of || asset.of == of ? asset.*part : 0;
    return dollars;
  };
  const auto penalties = [&](Penalty::Rule rule) {
    double dollars = 0;
    for (const Penalty& penalty : verdict.penalties)
      dollars += penalty.rule == rule ? penalty.cost : 0;
    return dollars;
  };
  double links = 0;
  for (const LinkAccount& link : books.links) links += link.cost;
  double served = 0;
  for (size_t k = 0; k < input.flexible_loads.size(); ++k) {
    const Series& value = input.flexible_loads[k].value_per_mwh;
    served += input.period_minutes / 60 *
              std::inner_product(value.begin(), value.end(),
                                 schedule.flexible_loads[k].power.begin(), 0.0);
  }
  return {{"Units at their minimum output", total(&AssetAccount::at_minimum)},
          {"Output above the minimum", total(&AssetAccount::running, Of::unit)},
          {"Renewables", total(&AssetAccount::running, Of::renewable)},
          {"Storage", total(&AssetAccount::running, Of::store)},
          {"Starts", total(&AssetAccount::start_costs)},
          {"Stops", total(&AssetAccount::stop_costs)},
          {"Reserve offers", total(&AssetAccount::reserve_costs)},
          {"Links", links},
          {"Value of the energy left in stores", -total(&AssetAccount::final_value)},
          {"Value of the flexible load served", -served},
          {"Load not served", penalties(Penalty::Rule::shortage)},
          {"Surplus dumped", penalties(Penalty::Rule::surplus)},
          {"Reserve not held", penalties(Penalty::Rule::reserve_shortfall)},
          {"Overloads", penalties(Penalty::Rule::overload)},
          {"Limits exceeded", penalties(Penalty::Rule::limit)}};
}

// The first scenario gives the names, and the fields that are no sums.
template <class Account, class... Field>
void add_sums(std::vector<Account>& sums, const std::vector<Account>& more, double probability,
              Field... fields) {
  if (sums.empty()) {
    sums = more;
    for (Account& sum : sums) ((sum.*fields = 0), ...);
  }
  for (size_t k = 0; k < std::min(sums.size(), more.size()); ++k)
    ((sums[k].*fields += probability * (more[k].*fields)), ...);
}

}  // namespace

double energy_of(const Case& input, const Series& mw) {
  return sum_of(mw) * input.period_minutes / 60;
}

double energy_of(const Case& input, const Table& mw) {
  double mwh = 0;
  for (const Series& series : mw) mwh += energy_of(input, series);
  return mwh;
}

Series inflow_of(const Storage& store) {
  Series mw;
  mw.reserve(store.by_period.size());
  for (const StoragePeriod& period : store.by_period) mw.push_back(period.inflow_mw);
  return mw;
}

Series link_losses(const Case& input, const Schedule& schedule) {
  Series mw(input.periods, 0);
  for (size_t k = 0; k < input.links.size(); ++k) {
    for (int t = 0; t < input.periods; ++t)
      mw[t] += lost_mw(input, input.links[k], t, schedule.links[k]);
  }
  return mw;
}

LinkAccount link_account(const Case& input, const Layout& layout, const Link& link,
                         const Series& flow, const MarketPrices* prices) {
  const double hours = input.period_minutes / 60;
  LinkAccount account{.rent = prices ? 0 : NAN};
  for (int t = 0; t < input.periods; ++t) {
    const double mwh = hours * flow[t];
    (mwh > 0 ? account.forward_mwh : account.backward_mwh) += std::abs(mwh);
    account.lost_mwh += hours * lost_mw(input, link, t, flow);
    account.cost += (link.two_way ? std::abs(mwh) : mwh) * at(link.cost_per_mwh, t, 0);
    const double limit = flow[t] < 0 ? at(link.min_mw, t, 0) : link.max_mw[t];
    const double share = limit == 0 ? 0 : flow[t] / limit;
    account.peak_share = std::max(account.peak_share, share);
    account.periods_full += share >= 1 - 1e-5 ? 1 : 0;
    if (prices)
      account.rent += hours * delivered(input, link, t, flow, [&](const std::string& bus) {
                        return prices->bus[layout.bus(bus)][t];
                      });
  }
  return account;
}

Books make_books(const Case& input, const Schedule& schedule, const Verdict& verdict,
                 const std::optional<MarketPrices>& prices) {
  const MarketPrices* priced = prices && fit_case(prices, input) ? &*prices : nullptr;
  Books books{.assets = make_accounts(input, schedule, prices),
              .reserves = reserve_accounts(input, schedule, verdict, priced),
              .cost = verdict.cost};
  const Layout layout(input);
  for (size_t k = 0; k < input.links.size(); ++k)
    books.links.push_back(link_account(input, layout, input.links[k], schedule.links[k], priced));
  for (size_t l = 0; l < std::min(input.limits.size(), verdict.limits.size()); ++l) {
    if (std::ssize(verdict.limits[l]) != block_count(input.limits[l], input)) break;
    books.limits.push_back(
        limit_account(input.limits[l], verdict.limits[l],
                      priced && l < priced->limit.size() ? priced->limit[l] : Series()));
  }
  books.costs = cost_parts(input, schedule, books, verdict);
  return books;
}

void add_scenario(Books& expected, const Books& books, double probability) {
  using Own = AssetAccount;
  add_sums(expected.assets, books.assets, probability, &Own::mwh, &Own::curve_mwh,
           &Own::charged_mwh, &Own::curtailed_mwh, &Own::fuel, &Own::co2_t, &Own::starts,
           &Own::at_minimum, &Own::running, &Own::start_costs, &Own::stop_costs,
           &Own::reserve_costs, &Own::final_value, &Own::revenue);
  using Held = ReserveAccount;
  add_sums(expected.reserves, books.reserves, probability, &Held::required, &Held::online,
           &Held::offline, &Held::stored, &Held::nested, &Held::lacking, &Held::mean_price);
  using Flow = LinkAccount;
  add_sums(expected.links, books.links, probability, &Flow::forward_mwh, &Flow::backward_mwh,
           &Flow::lost_mwh, &Flow::periods_full, &Flow::cost, &Flow::rent);
  add_sums(expected.limits, books.limits, probability, &LimitAccount::blocks_binding);
  add_sums(expected.costs, books.costs, probability, &CostPart::dollars);
  expected.cost += probability * books.cost;
  for (size_t r = 0; r < books.reserves.size(); ++r)
    expected.reserves[r].top_price =
        std::max(expected.reserves[r].top_price, books.reserves[r].top_price);
  for (size_t k = 0; k < books.links.size(); ++k)
    expected.links[k].peak_share =
        std::max(expected.links[k].peak_share, books.links[k].peak_share);
  for (size_t l = 0; l < std::min(expected.limits.size(), books.limits.size()); ++l) {
    LimitAccount& all = expected.limits[l];
    const LimitAccount& own = books.limits[l];
    if (own.use > all.use)
      all = {own.block, own.value, own.least, own.most, own.use, all.blocks_binding, all.price};
    if (std::abs(own.price) > std::abs(all.price)) all.price = own.price;
  }
}

std::vector<size_t> tightest_first(const std::vector<LimitAccount>& limits) {
  std::vector<size_t> order(limits.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
    return std::round(1e4 * limits[a].use) > std::round(1e4 * limits[b].use);
  });
  return order;
}

}  // namespace ucsolve
