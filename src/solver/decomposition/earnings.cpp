#include "solver/decomposition/earnings.hpp"

#include <algorithm>
#include <utility>

namespace ucsolve {

double earned_on(std::span<const ReserveTier> tiers, double room) {
  double earned = 0;
  double from = 0;
  for (const ReserveTier& tier : tiers) {
    earned += tier.price * (std::min(room, tier.end) - from);
    if (room <= tier.end) break;
    from = tier.end;
  }
  return earned;
}

// Returns the best price with no cap, and leaves what the offers with a cap earn above it.
double Earnings::find_tiers(const Prices& prices, Room room, int t,
                            std::vector<ReserveTier>& tiers) const {
  const Design& design = plant_->design;
  double open_price = 0;
  tiers.clear();
  for (const Offer& offer : design.offers_of(room)) {
    const double price = prices.of_offer(design.index_of(offer))[t] - offer.cost;
    if (offer.max_mw == no_limit) {
      open_price = std::max(open_price, price);
    } else if (price > 0 && offer.max_mw > 0) {
      tiers.push_back({offer.max_mw, price});
    }
  }
  if (tiers.empty()) return open_price;
  std::erase_if(tiers, [&](const ReserveTier& tier) { return tier.price <= open_price; });
  std::ranges::sort(tiers, std::greater(), &ReserveTier::price);
  double end = 0;
  for (ReserveTier& tier : tiers) tier = {end += tier.end, tier.price - open_price};
  return open_price;
}

// `scratch_` holds the tiers of downward reserve.
void Earnings::bend_cost(int t, double fuel_cost) {
  const Design& design = plant_->design;
  const Bid& bid = design.at(t);
  CostCurve& curve = curves_[t];
  curve.corner_mw = bid.corner_mw;
  const auto add_corner = [&](double mw) {
    const auto next = std::ranges::lower_bound(curve.corner_mw, mw);
    if (next != curve.corner_mw.begin() && next != curve.corner_mw.end() &&
        std::min(*next - mw, mw - *(next - 1)) > 1e-7)
      curve.corner_mw.insert(next, mw);
  };
  for (const ReserveTier& tier : scratch_) add_corner(bid.min_mw + tier.end);
  for (int k = 1; fuel_cost != 0 && k < design.fuel.segments(); ++k)
    add_corner(design.fuel.corner_mw[k]);
  curve.corner_cost.clear();
  for (const double mw : curve.corner_mw)
    curve.corner_cost.push_back(bid.period_cost(mw) - earned_on(scratch_, mw - bid.min_mw) +
                                (fuel_cost != 0 ? fuel_cost * design.fuel.period_cost(mw) : 0));
}

void Earnings::price_rooms(const Prices& prices, int t) {
  const Design& design = plant_->design;
  reserve_price[t] = find_tiers(prices, Room::up, t, tiers_[t]);
  const double down_price = find_tiers(prices, Room::down, t, scratch_);
  net_price[t] += down_price - reserve_price[t];
  payment[t] -= down_price * design.at(t).min_mw;
  double fuel_cost = design.fuel.corner_mw.empty() ? 0 : -prices.of(Product::fuel)[t];
  if (fuel_cost != 0 && design.fuel.segments() == 1) {
    net_price[t] -= fuel_cost * design.fuel.segment_slope(0);
    payment[t] -= std::exchange(fuel_cost, 0) * design.fuel.period_cost(0);
  }
  const bool bends = fuel_cost != 0 || !scratch_.empty();
  if (bends) bend_cost(t, fuel_cost);
  if (bends || !tiers_[t].empty()) special_periods.push_back(t);
}

void Earnings::price_switches(const Prices& prices) {
  const Design& design = plant_->design;
  const std::vector<StartTier>& tiers = design.start_tiers;
  const auto on_curve = [&](int t) {
    return prices.of(Product::energy)[t] + prices.of(Product::curve)[t];
  };
  const bool has_terms = !design.terms.empty();
  starts_vary_ = has_terms || !design.startup_curve.empty() ||
                 std::ranges::any_of(tiers, [](const auto& tier) { return tier.cost.size() > 1; });
  if (start_costs_.size() < tiers.size()) start_costs_.resize(tiers.size());
  for (size_t tier = 0; tier < tiers.size(); ++tier) {
    // The programs also ask for the period past the last, in which nothing can start.
    Series& costs = start_costs_[tier];
    costs.assign(starts_vary_ ? periods() + 1 : 1, tiers[tier].cost_at(0));
    for (int t = 0; t < periods() && starts_vary_; ++t) {
      costs[t] = tiers[tier].cost_at(t);
      if (has_terms)
        costs[t] -= prices.of(Product::start)[t] + prices.of(Product::fuel)[t] * tiers[tier].fuel;
      for (int k = 0; k < std::ssize(design.startup_curve) && k < t; ++k)
        costs[t] -= on_curve(t - k - 1) * design.startup_curve[k];
    }
  }
  stop_costs_ = design.shutdown_cost;
  if (design.shutdown_curve.empty() && design.rest == 0) return;
  stop_costs_.resize(periods(), design.shutdown_cost.front());
  for (int t = 0; t < periods(); ++t) {
    for (int k = 0; k < std::ssize(design.shutdown_curve) && t + k < periods(); ++k)
      stop_costs_[t] -= on_curve(t + k) * design.shutdown_curve[k];
  }
}

void Earnings::price_offline(const Prices& prices) {
  const Design& design = plant_->design;
  for (int t = plant_->resting_periods(); t < periods(); ++t) {
    const double room = design.offline_mw[t];
    const double open_price = find_tiers(prices, Room::offline, t, scratch_);
    const double earned = open_price * room + earned_on(scratch_, room);
    if (earned == 0) continue;
    constant -= earned;
    payment[t] -= earned;
    for (int stop = std::max(0, t - design.rest + 1); stop <= t; ++stop)
      stop_costs_[stop] += earned;
  }
}

void Earnings::set(const Plant& plant, const Prices& prices) {
  plant_ = &plant;
  const Design& design = plant.design;
  const int count = prices.periods();
  for (const int t : special_periods) {
    tiers_[t].clear();
    curves_[t].corner_mw.clear();
  }
  special_periods.clear();
  tiers_.resize(count);
  curves_.resize(count);
  constant = 0;
  net_price.assign(prices.of(Product::energy).begin(), prices.of(Product::energy).end());
  reserve_price.assign(count, 0);
  payment.assign(prices.of(Product::on).begin(), prices.of(Product::on).end());

  if (design.offers.size() == 1 && design.offers[0] == Offer{.reserve = design.offers[0].reserve} &&
      design.fuel.corner_mw.empty()) {
    for (int t = 0; t < count; ++t)
      net_price[t] -= reserve_price[t] = std::max(0.0, prices.of_offer(0)[t]);
  } else if (!design.offers.empty() || !design.fuel.corner_mw.empty()) {
    for (int t = 0; t < count; ++t) price_rooms(prices, t);
  }
  price_switches(prices);
  if (!design.offline_mw.empty()) price_offline(prices);
}

PeriodTerms Earnings::inner_terms(int t, bool starts, bool closes) const {
  const Design& design = plant_->design;
  const Bid& bid = design.at(t);
  PeriodTerms terms{&bid,         bid.min_mw,       bid.max_mw, bid.max_mw,
                    net_price[t], reserve_price[t], payment[t]};
  if (!special_periods.empty()) {
    terms.tiers = tiers_[t];
    if (!curves_[t].corner_mw.empty()) terms.cost = &curves_[t];
  }
  if (starts) {
    terms.low = bid.startup_min;
    terms.high = terms.ceiling = design.start_limit(t);
  }
  if (closes) {
    terms.low = std::max(terms.low, bid.shutdown_min);
    terms.high = std::min(terms.high, bid.shutdown_limit);
    terms.ceiling = std::min(terms.ceiling, bid.shutdown_reserve_limit);
  }
  if (plant_->mode != none) {
    terms.low = std::max(terms.low, bid.corner_mw.empty() ? no_limit : bid.corner_mw.front());
    terms.high = std::min(terms.high, bid.corner_mw.empty() ? 0 : bid.corner_mw.back());
  }
  return terms;
}

PeriodTerms Earnings::terms(int t, bool starts, bool closes) const {
  PeriodTerms terms = inner_terms(t, starts, closes);
  if (t == 0 && !starts) {
    terms.low = std::max(terms.low, plant_->history.first_low);
    terms.high = std::min(terms.high, plant_->history.first_high);
    terms.ceiling = std::min(terms.ceiling, plant_->history.first_high);
  }
  if (std::abs(terms.low - terms.high) <= 1e-9) terms.low = terms.high;
  return terms;
}

}  // namespace ucsolve
