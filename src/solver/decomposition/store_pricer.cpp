// The least cost of reaching each level is convex and piecewise linear, and so is a period's cost
// of each change of level. The next such function has the pieces of both, in order of slope.
#include "solver/decomposition/store_pricer.hpp"

#include <algorithm>
#include <array>

namespace ucsolve {
namespace {

constexpr double noise_mwh = 1e-9;

// A way to run one period, or the difference of two.
struct Operation {
  double change = 0;  // Of the level.
  double cost = 0;
  double charge = 0;
  double discharge = 0;
  double spill = 0;

  Operation& add(double share, const Operation& other) {
    for (double Operation::*part : {&Operation::change, &Operation::cost, &Operation::charge,
                                    &Operation::discharge, &Operation::spill})
      this->*part += share * other.*part;
    return *this;
  }
};

// One of the ways to raise the level.
struct Rise {
  Operation operation;
  // On a tie, the store rests rather than cycles, and keeps its water.
  bool is_eager = false;
  double taken_from = 0;  // The level after the period at which the store begins to take it.

  double slope() const {
    return operation.change > 0 ? operation.cost / operation.change : no_limit;
  }
};

// A period's cost, from discharging and spilling fully to charging fully.
struct PeriodCost {
  Operation lowest;
  std::array<Rise, 3> rises;  // In order of slope.
  double best_before = 0;     // The cheapest level before it.
};

PeriodCost period_cost(const Store& store, const Prices& prices, int t) {
  const StoragePeriod& limits = store.data.by_period[t];
  const double price = prices.of(Product::energy)[t];
  const auto corner = [&](double charge, double discharge) {
    return Operation{charge * store.per_charge(t) + discharge * store.per_discharge(t),
                     charge * (store.hours * limits.charge_cost_per_mwh + price -
                               prices.of(Product::charge)[t]) +
                         discharge * (store.hours * limits.discharge_cost_per_mwh - price),
                     charge, discharge};
  };
  const Operation out = corner(0, limits.max_discharge_mw);
  const Operation in = corner(limits.max_charge_mw, 0);
  // Where losses pay, idling is not on the lower hull.
  const bool burns = in.cost * -out.change + out.cost * in.change < 0;
  const Operation middle = !burns                ? Operation()
                           : limits.simultaneous ? corner(in.charge, out.discharge)
                                                 : out;
  const double spill_cost =
      (store.hours * limits.spill_cost_per_mwh - prices.of(Product::spill)[t]) * limits.inflow_mw;
  PeriodCost period{
      {out.change - store.per_inflow(t) * limits.loss_mw, out.cost + spill_cost, 0, out.discharge,
       limits.inflow_mw},
      {Rise{Operation(middle).add(-1, out), true}, Rise{Operation(in).add(-1, middle), false},
       Rise{{store.per_inflow(t) * limits.inflow_mw, -spill_cost, 0, 0, -limits.inflow_mw}, true}}};
  // The first two are in order, but for rounding, and must stay so.
  const auto is_dearer = [&](const Rise& rise) {
    return rise.operation.change > 0 && rise.slope() >= period.rises.back().slope();
  };
  std::rotate(std::find_if(period.rises.begin(), period.rises.end() - 1, is_dearer),
              period.rises.end() - 1, period.rises.end());
  return period;
}

class LevelCost {
 public:
  LevelCost(double least, double most, double slope) : first_(least) {
    if (most > least) pieces_.push_back({most - least, slope});
  }

  double best_level() const {
    double level = first_;
    for (const Piece& piece : pieces_) level += piece.slope < 0 ? piece.length : 0;
    return level;
  }

  void keep_share(double share) {
    first_ *= share;
    if (share == 0) pieces_.clear();
    for (Piece& piece : pieces_) piece = {piece.length * share, piece.slope / share};
  }

  void add(PeriodCost& period) {
    double level = first_ += period.lowest.change;
    size_t place = 0;
    for (Rise& rise : period.rises) {
      if (rise.operation.change <= 0) continue;
      const double slope = rise.slope();
      while (place < pieces_.size() &&
             (rise.is_eager ? pieces_[place].slope < slope : pieces_[place].slope <= slope))
        level += pieces_[place++].length;
      rise.taken_from = level;
      pieces_.insert(pieces_.begin() + static_cast<std::ptrdiff_t>(place++),
                     {rise.operation.change, slope});
      level += rise.operation.change;
    }
  }

  void tilt(double slope) {
    for (size_t k = 0; k < pieces_.size() && slope != 0; ++k) pieces_[k].slope += slope;
  }

  // False if no level between the two can be reached.
  bool limit(double least, double most) {
    const double noise = noise_mwh * std::max(1.0, 1e-3 * most);
    if (first_ > most + noise) return false;
    size_t kept = 0;
    double level = first_;
    for (const Piece& piece : pieces_) {
      const double length = std::min(level + piece.length, most) - std::max(level, least);
      level += piece.length;
      if (length > 0) pieces_[kept++] = {length, piece.slope};
    }
    pieces_.resize(kept);
    first_ = std::clamp(first_, least, most);
    return level >= least - noise;
  }

 private:
  struct Piece {
    double length;
    double slope;
  };

  double first_;
  std::vector<Piece> pieces_;
};

}  // namespace

PricedStore price_store(const Store& store, const Prices& prices) {
  const std::vector<StoragePeriod>& limits = store.data.by_period;
  const int periods = store.periods();
  const auto level_cost = [&](int t) { return store.level_cost(t) - prices.of(Product::level)[t]; };
  const auto [least, most] = store.opening_range();
  const double opening_cost = -prices.of(Product::opening)[0];
  std::vector<PeriodCost> by_period;
  by_period.reserve(periods);
  LevelCost cost(least, most, opening_cost);
  for (int t = 0; t < periods; ++t) {
    PeriodCost& period = by_period.emplace_back(period_cost(store, prices, t));
    if (limits[t].loss_per_period == 1) period.best_before = cost.best_level();
    if (limits[t].loss_per_period > 0) cost.keep_share(1 - limits[t].loss_per_period);
    cost.add(period);
    if (!cost.limit(limits[t].min_level_mwh, limits[t].max_level_mwh)) return {};
    cost.tilt(level_cost(t));
  }

  const Series zeros(periods, 0);
  PricedStore best{0, {zeros, zeros, zeros, zeros}};
  double level = cost.best_level();
  for (int t = periods - 1; t >= 0; --t) {
    const PeriodCost& period = by_period[t];
    Operation taken = period.lowest;
    for (const Rise& rise : period.rises) {
      const double length = rise.operation.change;
      const double used = level - rise.taken_from;
      if (length > 0 && used > noise_mwh)
        taken.add(used >= length - noise_mwh ? 1 : used / length, rise.operation);
    }
    best.value += taken.cost + level_cost(t) * level;
    best.schedule.charge[t] = taken.charge;
    best.schedule.discharge[t] = taken.discharge;
    best.schedule.spill[t] = taken.spill;
    best.schedule.level[t] = level;
    const double kept = 1 - limits[t].loss_per_period;
    level = kept == 0 ? period.best_before : (level - taken.change) / kept;
    if (t > 0) level = std::clamp(level, limits[t - 1].min_level_mwh, limits[t - 1].max_level_mwh);
  }
  best.value += opening_cost * level;
  return best;
}

}  // namespace ucsolve
