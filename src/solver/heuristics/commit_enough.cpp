#include "solver/heuristics/commit_enough.hpp"

#include <algorithm>

#include "solver/decomposition/pricer.hpp"
#include "solver/tuning/tuning.hpp"

namespace ucsolve {
namespace {

// What the system needs enough of in a period. Each reserve's requirement follows these.
enum Need : size_t { output, output_and_reserve, capacity, first_reserve };

// By need: the most that a unit can give in a period in which it has this range.
void find_reach(const Problem& problem, const Plant& plant, int t, std::int8_t state,
                const Range& range, Series& reach) {
  const Design& design = plant.in(state).design;
  const bool is_on = state != 0;
  reach.assign(first_reserve + problem.reserves.size(), 0);
  if (is_on) {
    reach[output] = range.high;
    reach[output_and_reserve] = design.holds_headroom() ? range.ceiling : range.high;
    reach[capacity] = plant.design.at(t).max_mw;
  }
  for (const Offer& offer : design.offers) {
    if ((offer.room == Room::offline) == is_on) continue;
    const double room = offer.room == Room::up     ? range.ceiling - range.low
                        : offer.room == Room::down ? range.high - design.at(t).min_mw
                                                   : design.offline_mw[t];
    for (const int r : problem.reserves[offer.reserve].meets)
      reach[first_reserve + r] = std::min(room, reach[first_reserve + r] + offer.max_mw);
  }
}

// Of the bands that give more than that of a state, the one that gives least.
std::optional<std::int8_t> next_higher(const Plant& plant, std::int8_t state, int t) {
  if (state < first_band) return {};
  const auto top = [&](std::int8_t own) { return plant.in(own).design.at(t).corner_mw.back(); };
  std::optional<std::int8_t> next;
  for (size_t b = 0; b < plant.bands.size(); ++b) {
    const std::int8_t other = state_of_band(b);
    if (plant.may_be_in(other, t, 1) && top(other) > top(state) &&
        (!next || top(other) < top(*next)))
      next = other;
  }
  return next;
}

class Committer {
 public:
  Committer(const PriceList& prices, const std::vector<StorageSchedule>& storage,
            const Values& values, std::vector<Commitment>& on)
      : list_(prices), problem_(prices.system->problem()), on_(on), prices_(problem_.periods) {
    const System& system = *prices.system;
    const OtherSupply other = other_supply(problem_);
    for (int t = 0; t < problem_.periods; ++t) {
      double load = problem_.total_load(t) - other.most[t];
      for (size_t s = 0; s < storage.size(); ++s)
        load += problem_.stores[s].data.by_period[t].max_discharge_mw - storage[s].discharge[t] +
                storage[s].charge[t];
      for (const Expr& shortage : system.shortage[t]) load -= shortage.value(values);
      Series& missing = missing_.emplace_back(Series{load, load, problem_.capacity[t]});
      for (const std::vector<int>& rows : system.requirement_rows) {
        const int row = rows[t];
        missing.push_back(
            row == none ? 0 : system.vectors.row_lower[row] - system.rows[row].value(values));
      }
      for (const int r : problem_.spinning)
        missing[output_and_reserve] += missing[first_reserve + r];
    }
    for (int g = 0; g < problem_.size(); ++g) count(g, -1);
  }

  void mend(int t) {
    for (size_t need = 0; need < missing_[t].size(); ++need) {
      while (missing_[t][need] > 1e-7 && add_unit(t, need)) {
      }
    }
  }

 private:
  void count(int g, double sign) {
    const std::vector<Range> ranges = ranges_within_ramps(problem_.plants[g], on_[g]);
    Series reach;
    for (int t = 0; t < problem_.periods; ++t) {
      find_reach(problem_, problem_.plants[g], t, on_[g][t], ranges[t], reach);
      for (size_t k = 0; k < reach.size(); ++k) missing_[t][k] += sign * reach[k];
    }
  }

  Series reach_of(const Plant& plant, const Commitment& on, int t) const {
    Series reach;
    find_reach(problem_, plant, t, on[t], ranges_within_ramps(plant, on)[t], reach);
    return reach;
  }

  // About what a unit adds to a need by being on for longer.
  double rough_gain(int g, int t, size_t need) const {
    const Design& design = problem_.plants[g].design;
    const double mw = on_[g][t] ? std::min(design.ramp_up, design.range()) : design.max_mw;
    double offered = need < first_reserve ? no_limit : 0;
    for (const Offer& offer : design.offers) {
      if (offer.room != Room::offline &&
          std::ranges::count(problem_.reserves[offer.reserve].meets, need - first_reserve) > 0)
        offered += std::min(offer.max_mw, design.range());
    }
    return std::min({mw, offered, missing_[t][need]});
  }

  // What a unit must be on for, to give more in period t: t itself if it is off, or has a higher
  // band; else the period beside the nearer end of its run, if that holds it down.
  std::optional<int> period_to_add(int g, int t) const {
    const Design& design = problem_.plants[g].design;
    if (!on_[g][t] || next_higher(problem_.plants[g], on_[g][t], t)) return t;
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
    const Bid& bid = design.at(t);
    const double price = list_.energy(design.site, t);
    const double loss = std::max(0.0, std::min(bid.corner_cost.front() - price * bid.min_mw,
                                               bid.corner_cost.back() - price * bid.max_mw)) +
                        1e-3 * std::abs(bid.corner_cost.front());
    double least = design.dearest_start(t) + loss * design.min_up;
    for (int lag = 1; lag * loss < least && lag <= 2 * design.min_up + 24; ++lag) {
      if ((t >= lag && on_[g][t - lag]) || (t + lag < problem_.periods && on_[g][t + lag]))
        least = lag * loss;
    }
    return least;
  }

  bool add_unit(int t, size_t need) {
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
      if (const double gain = rough_gain(g, t, need); gain > 0)
        candidates.push_back({rough_loss(g, *period) / gain, g, *period});
    }
    std::ranges::stable_sort(candidates, {}, &Candidate::loss);
    Candidate best{no_limit, none, 0};
    Commitment best_on;
    size_t tried = 0;
    for (auto next = candidates.begin();
         next != candidates.end() && tried < tuning::rounding::most_tried; ++next) {
      const Plant& plant = problem_.plants[next->unit];
      list_.fill(plant.design, prices_);
      // Far from the period, the commitment stays as it is.
      Commitment rule = on_[next->unit];
      const double before = pricer_.solve(plant, prices_, rule);
      const int span = plant.design.min_up + plant.design.min_down;
      for (int k = std::max(0, t - span); k < std::min(problem_.periods, t + span + 1); ++k)
        rule[k] = rule[k] >= first_band ? as_high_as(rule[k]) : rule[k] ? 1 : undecided;
      const std::optional<std::int8_t> higher =
          next_higher(plant, on_[next->unit][next->period], next->period);
      rule[next->period] = higher ? as_high_as(*higher) : 1;
      const double loss = pricer_.solve(plant, prices_, rule) - before;
      if (!(loss < no_limit)) continue;
      ++tried;
      const Series had = reach_of(plant, on_[next->unit], t);
      const Series has = reach_of(plant, pricer_.best().on, t);
      if (has[need] <= had[need]) continue;
      double gain = 0;
      for (size_t k = 0; k < had.size(); ++k)
        gain = std::max(gain, std::min(has[k] - had[k], missing_[t][k]));
      if (std::max(0.0, loss) / gain >= best.loss) continue;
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
  Table missing_;  // By period and need.
  Pricer pricer_;
  Prices prices_;
};

}  // namespace

void commit_enough(const PriceList& prices, const std::vector<StorageSchedule>& storage,
                   const Values& values, std::vector<Commitment>& on, const StopSignal& stop) {
  Committer committer(prices, storage, values, on);
  for (int t = 0; t < prices.system->problem().periods && !stop(); ++t) committer.mend(t);
}

}  // namespace ucsolve
