#include "solver/heuristics/repair.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "solver/heuristics/local_dispatch.hpp"
#include "solver/heuristics/store_regimes.hpp"
#include "solver/heuristics/switch_unit.hpp"
#include "solver/tuning/tuning.hpp"

namespace ucsolve {
namespace {

using namespace tuning::repairs;

Plan with_whole_regimes(const Problem& problem, Plan plan) {
  for (size_t s = 0; s < plan.storage.size(); ++s)
    plan.storage[s] = with_whole_regimes(problem.stores[s], std::move(plan.storage[s]));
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
  Repair(Plan plan, PriceList prices, Values values, double allowance, const StopSignal& stop)
      : problem_(prices.system->problem()),
        plan_(with_whole_regimes(problem_, std::move(plan))),
        prices_(std::move(prices)),
        values_(std::move(values)),
        allowance_(allowance / problem_.periods),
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
    Leeway leeway{first, std::min(problem_.periods, first + length + overlap), movers, 3,
                  problem_.stores.empty()};
    leeway.favoured = switched_;
    int mended_to = first;
    LocalOutcome outcome;
    double loss = 0;
    for (int level = 0; level < most_levels && !(stop_ && stop_()); ++level) {
      leeway.keeps_next = leeway.end < problem_.periods && !pending_[leeway.end];
      leeway.debts = long_rows_.debts(leeway.first, leeway.end, pending_);
      outcome = dispatch_locally(prices_, index, typical_price_, leeway, plan_, values_, stop_);
      for (const auto& [row, amount] : outcome.paid) long_rows_.pay(row, amount);
      if (outcome.balanced) mended_to = leeway.end;
      loss += outcome.balanced ? outcome.loss : 0;
      const double excess =
          outcome.balanced ? std::max(loss, penalty_loss(leeway)) : loss + outcome.loss;
      const double allowed = allowance_ * (leeway.end - leeway.first) + unspent_;
      const bool may_serve_more = sheds(leeway) && !(outcome.moved_all && leeway.moves_stores);
      if (outcome.balanced && excess <= allowed && !may_serve_more) {
        unspent_ = std::max(0.0, allowed - std::max(0.0, excess));
        break;
      }
      if (outcome.moved_all && leeway.moves_stores) {
        if (mended_to == first && fallback_) return go_back();
        if (mended_to > first && excess <= allowance_ * problem_.periods / 4) break;
        std::optional<Fallback> mended;
        if (mended_to > first) mended = {plan_, values_, pending_, first, mended_to - overlap};
        if (try_switch(leeway, outcome, excess)) {
          if (mended) fallback_ = std::move(mended);
          return true;
        }
        if (mended_to > first) break;
        level = std::max(level, 2);
        const int more = (2 + overlap) << (2 * (level - 2));
        leeway.first = std::max(0, leeway.first - more);
        leeway.end = std::min(problem_.periods, leeway.end + more);
      }
      leeway.frees_regimes = !outcome.balanced && outcome.moved_all;
      leeway.moves_stores =
          leeway.moves_stores || problem_.stores.size() < 10 || outcome.moved_all || level >= 1;
      leeway.movers *= 4;
      leeway.movers_a_limit *= 4;
    }
    // The last periods of a window are left to the next, which sees further.
    const bool goes_on = mended_to < problem_.periods && pending_[mended_to];
    for (int t = first; t < mended_to - (goes_on ? overlap : 0); ++t) pending_[t] = false;
    if (fallback_ && mended_to >= fallback_->end) fallback_.reset();
    return mended_to > first;
  }

  bool go_back() {
    Fallback& old = fallback_.value();
    plan_ = std::move(old.plan);
    values_ = std::move(old.values);
    pending_ = std::move(old.pending);
    const int end =
        old.end + 1 >= problem_.periods ? problem_.periods : std::max(old.end, old.first + 1);
    std::fill(pending_.begin() + old.first, pending_.begin() + end, false);
    disturbed_from_ = old.first;
    long_rows_ = LongRows(*prices_.system, plan_, values_);
    fallback_.reset();
    return true;
  }

  bool sheds(const Leeway& leeway) const {
    for (int t = leeway.first; t < leeway.end; ++t) {
      for (const Expr& shortage : prices_.system->shortage[t]) {
        if (shortage.value(values_) > 1e-6) return true;
      }
    }
    return false;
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
    std::vector<int>& barred = barred_[leeway.end];
    const std::vector<Trajectory> before = plan_.plants;
    const std::optional<int> unit = switch_unit(prices_, distress, barred, plan_);
    if (!unit) return false;
    long_rows_ = LongRows(*prices_.system, plan_, values_);
    barred.push_back(*unit);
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
    fallback_.reset();
    long_rows_ = LongRows(system, plan_, values_);
    for (int t = 0; t < problem_.periods; ++t) {
      pending_[t] = system.energy_rows[t].size() > old->energy_rows[t].size() ||
                    system.injections[t].size() > old->injections[t].size();
    }
    return true;
  }

  // A window that was mended, though dearly, before a unit was switched to make it cheaper.
  struct Fallback {
    Plan plan;
    Values values;
    std::vector<bool> pending;
    int first = 0;
    int end = 0;
  };

  const Problem& problem_;
  std::optional<Fallback> fallback_;
  Plan plan_;
  PriceList prices_;
  Values values_;
  double allowance_;    // For each period.
  double unspent_ = 0;  // Of that, by the windows so far.
  const StopSignal& stop_;
  double typical_price_;
  std::vector<bool> pending_;
  LongRows long_rows_;
  int disturbed_from_ = problem_.periods;
  int switches_left_ = 20 + problem_.periods / 2;
  std::vector<int> switched_;
  // By the end of a window: the units that have been switched for it, and must not go back.
  std::map<int, std::vector<int>> barred_;
};

}  // namespace

std::optional<Plan> repair(Plan plan, PriceList prices, Values values, double allowance,
                           const StopSignal& stop) {
  return Repair(std::move(plan), std::move(prices), std::move(values), allowance, stop).run();
}

}  // namespace ucsolve
