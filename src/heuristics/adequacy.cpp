#include "heuristics/adequacy.hpp"

#include <algorithm>
#include <array>

#include "decomposition/pricer.hpp"

namespace ucsolve {
namespace {

constexpr size_t most_tried = 4;

// Output; output plus reserve; and the maxima of the units that are on.
using Amounts = std::array<double, 3>;

std::vector<Amounts> reach_of(const Plant& plant, const Commitment& on) {
  const Design& design = plant.design;
  const int periods = static_cast<int>(on.size());
  std::vector<Amounts> reach(periods);
  for (int t = 0; t < periods; ++t) {
    if (!on[t]) continue;
    const Range range = range_of(plant, on, t);
    const double ramped = t > 0 && on[t - 1] ? reach[t - 1][0] + design.ramp_up_at(t) : no_limit;
    reach[t] = {std::min(range.high, ramped), std::min(range.ceiling, ramped), design.at(t).max_mw};
  }
  for (int t = periods - 2; t >= 0; --t) {
    if (on[t] && on[t + 1])
      reach[t][0] = std::min(reach[t][0], reach[t + 1][0] + design.ramp_down_at(t + 1));
  }
  for (int t = 0; t < periods; ++t) {
    if (t > 0 && on[t - 1])
      reach[t][1] = std::min(reach[t][1], reach[t - 1][0] + design.ramp_up_at(t));
    if (t + 1 < periods && on[t + 1] && design.reserve_uses_ramp_down)
      reach[t][1] = std::min(reach[t][1], reach[t + 1][0] + design.ramp_down_at(t + 1));
    if (!design.holds_headroom()) reach[t][1] = reach[t][0];
  }
  return reach;
}

class Adequacy {
 public:
  Adequacy(const PriceList& prices, const std::vector<StorageSchedule>& storage,
           const Values& values, std::vector<Commitment>& on)
      : list_(prices), problem_(prices.system->problem()), on_(on), prices_(problem_.periods) {
    const OtherSupply other = other_supply(problem_);
    for (int t = 0; t < problem_.periods; ++t) {
      double load = problem_.total_load(t) - other.most[t];
      for (size_t s = 0; s < storage.size(); ++s)
        load += problem_.stores[s].data.by_period[t].max_discharge_mw - storage[s].discharge[t] +
                storage[s].charge[t];
      for (const Expr& shortage : prices.system->shortage[t]) load -= shortage.value(values);
      double reserve = problem_.spinning_mw(t) - prices.system->spinning_shortfall[t].value(values);
      for (size_t s = 0; s < storage.size(); ++s) {
        for (const Offer& offer : problem_.stores[s].offers_of(Room::up))
          reserve -=
              prices.system->stored_reserve[s][problem_.stores[s].index_of(offer)][t].value(values);
      }
      missing_.push_back({load, load + reserve, problem_.capacity[t]});
    }
    for (int g = 0; g < problem_.size(); ++g) count(g, -1);
  }

  void mend(int t) {
    while (most_missing(t) > 1e-7 && add_unit(t)) {
    }
  }

 private:
  double most_missing(int t) const { return std::ranges::max(missing_[t]); }

  void count(int g, double sign) {
    const std::vector<Amounts> reach = reach_of(problem_.plants[g], on_[g]);
    for (int t = 0; t < problem_.periods; ++t) {
      for (size_t k = 0; k < Amounts().size(); ++k) missing_[t].at(k) += sign * reach[t].at(k);
    }
  }

  // What a unit must be on for, to give more in period t: t itself if it is off; else the period
  // beside the nearer end of its run, if that holds it down.
  std::optional<int> period_to_add(int g, int t) const {
    const Design& design = problem_.plants[g].design;
    if (!on_[g][t]) return t;
    const double slowest = std::max(1e-9, std::min(design.ramp_up, design.ramp_down));
    const double most_lag = std::min<double>(design.range() / slowest, problem_.periods);
    for (int lag = 0; lag <= most_lag; ++lag) {
      if (t - lag > 0 && !on_[g][t - lag - 1] &&
          design.start_limit(t - lag) + lag * design.ramp_up < design.at(t).max_mw)
        return t - lag - 1;
      if (t + lag + 1 < problem_.periods && !on_[g][t + lag + 1] &&
          design.at(t + lag).shutdown_limit + lag * design.ramp_down < design.at(t).max_mw)
        return t + lag + 1;
    }
    return {};
  }

  // A run may be stretched to the period, or a new one started.
  double rough_loss(int g, int t) const {
    const Design& design = problem_.plants[g].design;
    const Stage& stage = design.at(t);
    const double price = list_.energy(design.site, t);
    const double loss = std::max(0.0, std::min(stage.corner_cost.front() - price * stage.min_mw,
                                               stage.corner_cost.back() - price * stage.max_mw)) +
                        1e-3 * std::abs(stage.corner_cost.front());
    double least = design.dearest_start(t) + loss * design.min_up;
    for (int lag = 1; lag * loss < least && lag <= 2 * design.min_up + 24; ++lag) {
      if ((t >= lag && on_[g][t - lag]) || (t + lag < problem_.periods && on_[g][t + lag]))
        least = lag * loss;
    }
    return least;
  }

  bool add_unit(int t) {
    struct Candidate {
      double loss;
      int unit;
      int period;
    };
    std::vector<Candidate> candidates;
    for (int g = 0; g < problem_.size(); ++g) {
      const Design& design = problem_.plants[g].design;
      const std::optional<int> period = period_to_add(g, t);
      if (!period || design.at(t).max_mw == 0 ||
          (!design.fixed.empty() && design.fixed[*period] == 0))
        continue;
      const double gain = on_[g][t] ? std::min(design.ramp_up, design.range()) : design.max_mw;
      candidates.push_back({rough_loss(g, *period) / std::min(gain, most_missing(t)), g, *period});
    }
    std::ranges::stable_sort(candidates, {}, &Candidate::loss);
    Candidate best{no_limit, none, 0};
    Commitment best_on;
    size_t tried = 0;
    for (auto next = candidates.begin(); next != candidates.end() && tried < most_tried; ++next) {
      const Plant& plant = problem_.plants[next->unit];
      list_.fill(plant.design, prices_);
      // Far from the period, the commitment stays as it is.
      Commitment rule = on_[next->unit];
      const double before = pricer_.solve(plant, prices_, rule);
      const int span = plant.design.min_up + plant.design.min_down;
      for (int k = std::max(0, t - span); k < std::min(problem_.periods, t + span + 1); ++k)
        rule[k] = rule[k] ? 1 : undecided;
      rule[next->period] = 1;
      const double loss = pricer_.solve(plant, prices_, rule) - before;
      if (!(loss < no_limit)) continue;
      ++tried;
      const Amounts had = reach_of(plant, on_[next->unit])[t];
      const Amounts has = reach_of(plant, pricer_.best().on)[t];
      double gain = 0;
      for (size_t k = 0; k < had.size(); ++k)
        gain = std::max(gain, std::min(has.at(k) - had.at(k), missing_[t].at(k)));
      if (gain <= 0 || std::max(0.0, loss) / gain >= best.loss) continue;
      best = {std::max(0.0, loss) / gain, next->unit, t};
      best_on = pricer_.best().on;
    }
    if (best.unit == none) return false;
    count(best.unit, 1);
    on_[best.unit] = std::move(best_on);
    count(best.unit, -1);
    return true;
  }

  const PriceList& list_;
  const Problem& problem_;
  std::vector<Commitment>& on_;
  std::vector<Amounts> missing_;
  Pricer pricer_;
  Prices prices_;
};

}  // namespace

void commit_enough(const PriceList& prices, const std::vector<StorageSchedule>& storage,
                   const Values& values, std::vector<Commitment>& on, const StopSignal& stop) {
  Adequacy adequacy(prices, storage, values, on);
  for (int t = 0; t < prices.system->problem().periods && !stop(); ++t) adequacy.mend(t);
}

}  // namespace ucsolve
