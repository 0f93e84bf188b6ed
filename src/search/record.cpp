#include "search/record.hpp"

#include <algorithm>
#include <stdexcept>

#include "check/check.hpp"
#include "network/watchlist.hpp"
#include "search/schedule.hpp"

namespace ucsolve {
namespace {

// How far the engine's tolerances and the checker's may move a cost.
double tolerance_on(double cost) { return 1e-6 * std::max(1.0, std::abs(cost)); }

}  // namespace

Record::Record(Case input, double gap)
    : input_(std::move(input)), problem_(make_problem(input_)), gap_(gap) {}

void Record::connect(int threads) {
  network_ = std::make_shared<const Network>(input_, threads, stop_signal());
  if (std::any_of(input_.lines.begin(), input_.lines.end(), has_limits))
    problem_.watchlist = std::make_shared<Watchlist>(network_);
}

bool Record::offer(Plan plan) { return consider(std::move(plan), false); }

void Record::offer_late(Plan plan) { consider(std::move(plan), true); }

bool Record::consider(Plan plan, bool late) {
  Schedule schedule = make_schedule(input_, problem_, plan);
  Verdict verdict = check_on(*network_, schedule);
  if (!verdict.violations.empty()) return false;
  const std::scoped_lock lock(mutex_);
  if ((over_ && !late) || verdict.cost >= cost()) return true;
  if (!best_) first_schedule_seconds_ = seconds();
  best_ = std::make_shared<const Incumbent>(
      Incumbent{std::move(plan), std::move(schedule), std::move(verdict)});
  review();
  return true;
}

void Record::prove(double bound) {
  const std::scoped_lock lock(mutex_);
  if (over_) return;
  proven_ = std::max(proven_, bound);
  review();
}

void Record::claim(double bound) {
  const std::scoped_lock lock(mutex_);
  if (over_ || bound <= claimed_ || bound > cost() + tolerance_on(cost())) return;
  claimed_ = bound;
  review();
}

void Record::settle() {
  const std::scoped_lock lock(mutex_);
  if (!best_) return;
  const double needed = cost() - 0.9999 * gap_ * std::abs(cost());
  if (bound() >= needed - tolerance_on(cost()) / 2) claim(needed);
}

// Every new cost is kept, and a new bound at growing intervals.
void Record::note_progress() {
  const Result now = standing();
  const size_t size = history_.size();
  if (size > 0 && history_.back().cost == now.cost && history_.back().bound == now.bound) return;
  if (size > 1 && history_[size - 2].cost == now.cost &&
      now.seconds < 1.05 * history_[size - 2].seconds + 1e-3)
    history_.pop_back();
  history_.push_back({now.seconds, now.cost, now.bound, now.gap});
}

void Record::review() {
  if (best_ && claimed_ > cost() + tolerance_on(cost())) claimed_ = -no_limit;
  note_progress();
  if (!best_) return;
  if (proven_ > cost() + 100 * tolerance_on(cost())) {
    fail(std::make_exception_ptr(std::logic_error("a bound lies above a checked cost")));
  }
  if (gap_is_met()) finish();
}

bool Record::gap_is_met() const {
  return best_ && bound() >= cost() - std::max(gap_, 1e-11) * std::abs(cost());
}

void Record::finish() {
  over_ = true;
  finished_.notify_all();
}

void Record::prove_infeasible() {
  const std::scoped_lock lock(mutex_);
  if (over_) return;
  infeasible_ = true;
  finish();
}

void Record::count(const SearchCounts& more) {
  const std::scoped_lock lock(mutex_);
  SearchCounts& total = counts_ ? *counts_ : counts_.emplace();
  total.nodes += more.nodes;
  for (const auto& [family, cuts] : more.cuts) total.cuts[family] += cuts;
}

void Record::guard(const std::function<void()>& work) {
  try {
    work();
  } catch (...) {
    fail(std::current_exception());
  }
}

void Record::fail(std::exception_ptr fault) {
  const std::scoped_lock lock(mutex_);
  if (over_) return;
  fault_ = std::move(fault);
  finish();
}

void Record::cancel(StoppedBy cause) {
  const std::scoped_lock lock(mutex_);
  if (over_) return;
  stopped_by_ = cause;
  finish();
}

void Record::wait(std::chrono::duration<double> longest) {
  std::unique_lock lock(mutex_);
  finished_.wait_for(lock, longest, [&] { return over(); });
}

std::shared_ptr<const Incumbent> Record::best() const {
  const std::scoped_lock lock(mutex_);
  return best_;
}

double Record::cost() const {
  const std::scoped_lock lock(mutex_);
  return best_ ? best_->verdict.cost : no_limit;
}

double Record::bound() const {
  const std::scoped_lock lock(mutex_);
  return std::min(std::max(proven_, claimed_), cost());
}

double Record::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

Result Record::standing() const {
  const std::scoped_lock lock(mutex_);
  Result result{.stopped_by = stopped_by_,
                .seconds = seconds(),
                .first_schedule_seconds = first_schedule_seconds_};
  if (infeasible_) {
    result.status = Status::infeasible;
    return result;
  }
  if (std::isfinite(bound())) result.bound = bound();
  if (!best_) return result;
  result.status = gap_is_met() ? Status::optimal : Status::feasible;
  result.cost = cost();
  if (result.bound && cost() != 0) result.gap = (cost() - bound()) / std::abs(cost());
  if (gap_is_met()) result.gap = std::min(gap_, result.gap.value_or(0));
  return result;
}

Result Record::result() const {
  const std::scoped_lock lock(mutex_);
  if (fault_) std::rethrow_exception(fault_);
  Result result = standing();
  result.search = counts_;
  if (!infeasible_) result.history = history_;
  if (!best_) return result;
  result.schedule = best_->schedule;
  result.flows = best_->verdict.flows;
  result.penalties = best_->verdict.penalties;
  return result;
}

}  // namespace ucsolve
