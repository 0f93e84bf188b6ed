// The least cost of reaching each level is convex and piecewise linear, and so is a period's cost
// of each change of level. The next such function has the pieces of both, in order of slope.
#include "decomposition/store_pricer.hpp"

#include <algorithm>
#include <array>

namespace ucsolve {
namespace {

constexpr double noise_mwh = 1e-9;

struct Corner {
  double change = 0;  // Of the level.
  double cost = 0;
  double charge = 0;
  double discharge = 0;
};

// The corners of a period's cost, from discharging fully to charging fully.
struct Step {
  std::array<Corner, 3> corners;
  // The level after the period at which the step begins to take each of its two pieces.
  std::array<double, 2> taken_from{};
  double best_before = 0;  // The cheapest level before it.
};

Step step_of(const StoragePeriod& limits, double hours, double price) {
  const auto corner = [&](double charge, double discharge) {
    return Corner{
        hours * (charge * limits.charge_efficiency - discharge / limits.discharge_efficiency),
        charge * (hours * limits.charge_cost_per_mwh + price) +
            discharge * (hours * limits.discharge_cost_per_mwh - price),
        charge, discharge};
  };
  const Corner out = corner(0, limits.max_discharge_mw);
  const Corner in = corner(limits.max_charge_mw, 0);
  // Where losses pay, idling is not on the lower hull.
  const bool burns = in.cost * -out.change + out.cost * in.change < 0;
  const Corner both = corner(limits.max_charge_mw, limits.max_discharge_mw);
  return {{out, !burns ? Corner() : limits.simultaneous ? both : out, in}};
}

class LevelCost {
 public:
  explicit LevelCost(double level) : first_(level) {}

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

  void add(Step& step) {
    double level = first_ += step.corners[0].change;
    size_t place = 0;
    for (size_t k = 0; k < 2; ++k) {
      const double length = step.corners.at(k + 1).change - step.corners.at(k).change;
      step.taken_from.at(k) = level;
      if (length <= 0) continue;
      const double slope = (step.corners.at(k + 1).cost - step.corners.at(k).cost) / length;
      // On a tie, the store rests rather than cycles.
      while (place < pieces_.size() &&
             (k == 0 ? pieces_[place].slope < slope : pieces_[place].slope <= slope))
        level += pieces_[place++].length;
      step.taken_from.at(k) = level;
      pieces_.insert(pieces_.begin() + static_cast<std::ptrdiff_t>(place++), {length, slope});
      level += length;
    }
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

PricedStore price_store(const Store& store, double hours, std::span<const double> prices) {
  const std::vector<StoragePeriod>& limits = store.data.by_period;
  const int periods = static_cast<int>(limits.size());
  std::vector<Step> steps;
  steps.reserve(periods);
  LevelCost cost(store.data.initial_level_mwh);
  for (int t = 0; t < periods; ++t) {
    Step& step = steps.emplace_back(step_of(limits[t], hours, prices[t]));
    if (limits[t].loss_per_period == 1) step.best_before = cost.best_level();
    if (limits[t].loss_per_period > 0) cost.keep_share(1 - limits[t].loss_per_period);
    cost.add(step);
    if (!cost.limit(limits[t].min_level_mwh, limits[t].max_level_mwh)) return {};
  }

  const Series zeros(periods, 0);
  PricedStore best{0, {zeros, zeros, zeros}};
  double level = cost.best_level();
  for (int t = periods - 1; t >= 0; --t) {
    const Step& step = steps[t];
    Corner taken = step.corners[0];
    for (size_t k = 0; k < 2; ++k) {
      const Corner& from = step.corners.at(k);
      const Corner& to = step.corners.at(k + 1);
      const double length = to.change - from.change;
      const double used = level - step.taken_from.at(k);
      if (length <= 0 || used <= noise_mwh) continue;
      const double share = used >= length - noise_mwh ? 1 : used / length;
      for (double Corner::*part :
           {&Corner::change, &Corner::cost, &Corner::charge, &Corner::discharge})
        taken.*part += share * (to.*part - from.*part);
    }
    best.value += taken.cost;
    best.schedule.charge[t] = taken.charge;
    best.schedule.discharge[t] = taken.discharge;
    best.schedule.level[t] = level;
    const double kept = 1 - limits[t].loss_per_period;
    level = kept == 0 ? step.best_before : (level - taken.change) / kept;
    if (t > 0) level = std::clamp(level, limits[t - 1].min_level_mwh, limits[t - 1].max_level_mwh);
  }
  return best;
}

}  // namespace ucsolve
