// What one plant earns and pays at given prices, in the few terms that its dynamic programs know.
//
// Fuel and downward reserve depend on the output alone, so they join the cost curve. Offline
// reserve is counted as if the plant were always off, and taken back where it is on or rests.
// Curves are paid with their start or stop.
#pragma once

#include <algorithm>

#include "solver/decomposition/prices.hpp"

namespace ucsolve {

/// Room up to `end` MW earns `price` a MW, beyond the tiers before it.
struct ReserveTier {
  double end = 0;
  double price = 0;
};

/// What `room` MW earn on tiers of falling price.
double earned_on(std::span<const ReserveTier> tiers, double room);

/// What one period of a run allows and pays.
struct PeriodTerms {
  const CostCurve* cost = nullptr;
  double low = 0;        ///< Least output.
  double high = 0;       ///< Most output.
  double ceiling = 0;    ///< Most output plus reserve.
  double net_price = 0;  ///< For a MW of output: the energy price less the reserve it displaces.
  double reserve_price = 0;
  double payment = 0;  ///< For being on.
  /// What the first MW of headroom earn on top of `reserve_price`, from offers with a cap.
  std::span<const ReserveTier> tiers;
};

/// The least value of a period with no ramps; infinite if it allows no output. The output rises for
/// as long as that pays.
inline double period_value(const PeriodTerms& terms) {
  if (terms.low > terms.high + 1e-9) return no_limit;
  const CostCurve& curve = *terms.cost;
  double mw = std::min(terms.low, terms.high);
  size_t tier = terms.tiers.size();
  for (int k = 0; k < curve.segments() && mw < terms.high;) {
    const double tier_end = tier > 0 ? terms.ceiling - terms.tiers[tier - 1].end : no_limit;
    if (curve.corner_mw[k + 1] <= mw) {
      ++k;
    } else if (tier_end <= mw) {
      --tier;
    } else if (curve.segment_slope(k) + (tier < terms.tiers.size() ? terms.tiers[tier].price : 0) <
               terms.net_price) {
      mw = std::min({curve.corner_mw[k + 1], tier_end, terms.high});
    } else {
      break;
    }
  }
  return curve.period_cost(mw) - terms.net_price * mw - terms.reserve_price * terms.ceiling -
         earned_on(terms.tiers, terms.ceiling - mw) - terms.payment;
}

/// A workspace. It points into the plant.
class Earnings {
 public:
  void set(const Plant& plant, const Prices& prices);

  const Plant& plant() const { return *plant_; }
  int periods() const { return static_cast<int>(net_price.size()); }

  /// Period 0 without a start is that of the opening run.
  PeriodTerms terms(int t, bool starts, bool closes) const;
  /// The same in a run whose history does not matter.
  PeriodTerms inner_terms(int t, bool starts, bool closes) const;
  double start_cost(size_t tier, int t) const { return start_costs_[tier][starts_vary_ ? t : 0]; }
  double start_cost_after(double periods_off, int t) const {
    return start_cost(plant_->design.tier_after(periods_off), t);
  }
  double stop_cost(int t) const { return in_period(stop_costs_, t); }

  /// These three are by period, as in `PeriodTerms`.
  Series net_price;
  Series reserve_price;
  Series payment;
  /// The periods with tiers, or with a cost curve that is not the plant's own.
  std::vector<int> special_periods;
  /// The value of every trajectory has this in it.
  double constant = 0;

 private:
  double find_tiers(const Prices& prices, Room room, int t, std::vector<ReserveTier>& tiers) const;
  void price_rooms(const Prices& prices, int t);
  void bend_cost(int t, double fuel_cost);
  void price_switches(const Prices& prices);
  void price_offline(const Prices& prices);

  const Plant* plant_ = nullptr;
  bool starts_vary_ = false;
  Table start_costs_;
  Series stop_costs_;
  // These two are by period, and empty where there is nothing special.
  std::vector<std::vector<ReserveTier>> tiers_;
  std::vector<CostCurve> curves_;
  std::vector<ReserveTier> scratch_;
};

/// Gives up to `room` MW more to the best-paying of a room's offers. `given(k)` is a reference to
/// what the design's offer k has so far. A free offer is filled even at a price of 0.
template <class Given>
void fill_offers(const Design& design, const Prices& prices, Room from, int t, double room,
                 const Given& given) {
  const std::span<const Offer> offers = design.offers_of(from);
  while (room > 0) {
    const Offer* best = nullptr;
    double best_gain = 0;
    for (const Offer& offer : offers) {
      const double gain = prices.of_offer(design.index_of(offer))[t] - offer.cost;
      if (given(design.index_of(offer)) >= offer.max_mw ||
          (gain <= best_gain && (best || offer.cost > 0 || gain < 0)))
        continue;
      best = &offer;
      best_gain = gain;
    }
    if (!best) return;
    double& mw = given(design.index_of(*best));
    const double left = room - (best->max_mw - mw);
    mw = left >= 0 ? best->max_mw : mw + room;
    room = left;
  }
}

}  // namespace ucsolve
