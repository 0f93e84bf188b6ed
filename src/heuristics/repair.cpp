#include "heuristics/repair.hpp"

#include <algorithm>
#include <utility>

#include "heuristics/local_dispatch.hpp"
#include "heuristics/switch_unit.hpp"

namespace ucsolve {
namespace {

// The first LP of a window lets this many units move in each period, and about this many in all.
constexpr int movers = 16;
constexpr int movers_a_window = 130;
// The same for one window over the whole horizon, where the stores count too.
constexpr int movers_at_once = 6;
constexpr int most_movers_at_once = 6'000;

// A store that does both in a period does only the one that gives the same level.
Plan netted_out(const Problem& problem, Plan plan) {
  for (size_t s = 0; s < plan.storage.size(); ++s) {
    for (int t = 0; t < problem.periods; ++t) {
      const StoragePeriod& limits = problem.stores[s].data.by_period[t];
      double& charge = plan.storage[s].charge[t];
      double& discharge = plan.storage[s].discharge[t];
      if (limits.simultaneous) continue;
      const double kept =
          charge * limits.charge_efficiency - discharge / limits.discharge_efficiency;
      charge = std::max(0.0, kept / limits.charge_efficiency);
      discharge = std::max(0.0, -kept * limits.discharge_efficiency);
    }
  }
  return plan;
}

bool differs_in(const Plant& plant, const Trajectory& a, const Trajectory& b, int t) {
  return a.on[t] != b.on[t] || a.power[t] != b.power[t] ||
         curve_output(plant, a.on, t) != curve_output(plant, b.on, t) ||
         room_of(plant, a, Room::offline, t) != room_of(plant, b, Room::offline, t) ||
         (plant.design.counts(Product::fuel) && fuel_in(plant, a, t) != fuel_in(plant, b, t));
}

class Repair {
 public:
  Repair(Plan plan, PriceList prices, Values values, double allowance, RepairWindows windows,
         const StopSignal& stop)
      : problem_(prices.system->problem()),
        plan_(netted_out(problem_, std::move(plan))),
        prices_(std::move(prices)),
        values_(std::move(values)),
        allowance_(allowance / problem_.periods),
        windows_(windows),
        stop_(stop),
        typical_price_(typical_price(problem_)),
        pending_(problem_.periods, true),
        long_rows_(*prices_.system, plan_, values_) {}

  std::optional<Plan> run() {
    do {
      const SystemByPeriod index(*prices_.system);
      for (int t = 0; t < problem_.periods;) {
        if (pending_[t] && !mend(index, t)) return {};
        t = std::min(pending_[t] ? t : t + 1, std::exchange(disturbed_from_, problem_.periods));
      }
    } while (extend_system());
    prices_.system->read(values_, plan_);
    return std::move(plan_);
  }

 private:
  // Ever more may move, and at last over more periods, while the rules are not met or only dearly.
  bool mend(const SystemByPeriod& index, int first) {
    const int limits =
        static_cast<int>(prices_.system->energy_rows[first].size()) - problem_.islands;
    const int size = std::min(movers, problem_.size() / 2 + 1) + limits * (3 + limits / 8);
    const int length = std::clamp<int>(movers_a_window / size, 1, 48);
    const int overlap = length > 1 ? 1 + length / 12 : 0;
    Leeway leeway = windows_ == RepairWindows::one
                        ? Leeway{0, problem_.periods, movers_at_once, 3, true}
                        : Leeway{first, std::min(problem_.periods, first + length + overlap),
                                 movers, 3, problem_.stores.empty()};
    leeway.favoured = switched_;
    int mended_to = first;
    LocalOutcome outcome;
    double loss = 0;
    for (int level = 0; level < 6 && !(stop_ && stop_()); ++level) {
      leeway.keeps_next = leeway.end < problem_.periods && !pending_[leeway.end];
      leeway.debts = long_rows_.debts(leeway.first, leeway.end, pending_);
      outcome = dispatch_locally(prices_, index, typical_price_, leeway, plan_, values_, stop_);
      for (const auto& [row, amount] : outcome.paid) long_rows_.pay(row, amount);
      if (outcome.balanced) mended_to = leeway.end;
      loss += outcome.balanced ? outcome.loss : 0;
      const double excess =
          outcome.balanced ? std::max(loss, penalty_loss(leeway)) : loss + outcome.loss;
      const bool is_dear = excess > allowance_ * (leeway.end - leeway.first);
      if (outcome.balanced && !is_dear) break;
      if (outcome.moved_all && leeway.moves_stores) {
        if ((mended_to == first || excess > allowance_ * problem_.periods / 4) &&
            try_switch(leeway, outcome, excess))
          return true;
        if (mended_to > first) break;
      }
      if (outcome.moved_all && leeway.moves_stores) {
        level = std::max(level, 2);
        const int more = (2 + overlap) << (2 * (level - 2));
        leeway.first = std::max(0, leeway.first - more);
        leeway.end = std::min(problem_.periods, leeway.end + more);
      }
      leeway.moves_stores =
          leeway.moves_stores || problem_.stores.size() < 10 || outcome.moved_all || level >= 1;
      leeway.movers *= 4;
      leeway.movers_a_limit *= 4;
    }
    // The last periods of a window are left to the next, which sees further.
    const bool goes_on = mended_to < problem_.periods && pending_[mended_to];
    for (int t = first; t < mended_to - (goes_on ? overlap : 0); ++t) pending_[t] = false;
    return mended_to > first;
  }

  // What the window pays in penalties, above the prices. A dispatch's own loss is counted from the
  // one before, and so misses what a switch has left of that.
  double penalty_loss(const Leeway& leeway) const {
    double loss = 0;
    for (int t = leeway.first; t < leeway.end; ++t) {
      for (const Injection& injection : prices_.system->injections[t]) {
        const Source& source = problem_.sources[injection.source];
        if (source.is_penalty())
          loss += (source.cost - prices_.energy(source.site, t)) * values_[injection.column];
      }
    }
    return loss;
  }

  // The periods in which the unit's output changes must be mended again.
  bool try_switch(const Leeway& leeway, const LocalOutcome& outcome, double loss) {
    if (outcome.duals.empty() || switches_left_-- <= 0) return false;
    Distress distress{leeway.first, leeway.end, prices_, loss};
    for (const auto& [row, dual] : outcome.duals)
      distress.prices.duals[row] = prices_.system->is_equation(row) ? dual : std::max(0.0, dual);
    if (std::exchange(switched_at_, leeway.end) != leeway.end) barred_.clear();
    const std::vector<Trajectory> before = plan_.plants;
    const std::optional<int> unit = switch_unit(prices_, distress, barred_, plan_);
    if (!unit) return false;
    long_rows_ = LongRows(*prices_.system, plan_, values_);
    barred_.push_back(*unit);
    switched_.push_back(*unit);
    for (int t = problem_.periods - 1; t >= 0; --t) {
      if (!differs_in(problem_.plants[*unit], before[*unit], plan_.plants[*unit], t)) continue;
      disturbed_from_ = std::max(0, t - 1);
      for (int near = disturbed_from_; near < std::min(problem_.periods, t + 2); ++near)
        pending_[near] = true;
    }
    return true;
  }

  bool extend_system() {
    const std::shared_ptr<const System> old = prices_.system;
    if (!old->watchlist() || !old->refine(values_, output_of(problem_, plan_))) return false;
    prices_ = restated(prices_, std::make_shared<const System>(problem_, old->watchlist()));
    const System& system = *prices_.system;
    values_.resize(system.vectors.columns(), 0);
    long_rows_ = LongRows(system, plan_, values_);
    for (int t = 0; t < problem_.periods; ++t) {
      pending_[t] = system.energy_rows[t].size() > old->energy_rows[t].size() ||
                    system.injections[t].size() > old->injections[t].size();
    }
    return true;
  }

  const Problem& problem_;
  Plan plan_;
  PriceList prices_;
  Values values_;
  double allowance_;  // For each period.
  RepairWindows windows_;
  const StopSignal& stop_;
  double typical_price_;
  std::vector<bool> pending_;
  LongRows long_rows_;
  int disturbed_from_ = problem_.periods;
  int switches_left_ = 20 + problem_.periods / 2;
  std::vector<int> switched_;
  // The units that have been switched for the window that ends here, and must not go back.
  int switched_at_ = 0;
  std::vector<int> barred_;
};

}  // namespace

bool suits_one_window(const Problem& problem) {
  const auto stores = std::ssize(problem.stores);
  return (stores > 0 || !problem.limits.empty()) && !problem.watchlist &&
         problem.periods * (problem.islands * int64_t{movers_at_once} + stores) <=
             most_movers_at_once;
}

std::optional<Plan> repair(Plan plan, PriceList prices, Values values, double allowance,
                           RepairWindows windows, const StopSignal& stop) {
  return Repair(std::move(plan), std::move(prices), std::move(values), allowance, windows, stop)
      .run();
}

}  // namespace ucsolve
