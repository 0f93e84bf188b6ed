#include "solver/search/neighbourhoods.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "solver/search/near_the_margin.hpp"
#include "solver/tuning/tuning.hpp"

namespace ucsolve {
namespace {

using namespace tuning::neighbourhoods;

}  // namespace

Neighbourhoods::Neighbourhoods(const SearchSettings& settings, Pseudocosts& pseudocosts)
    : late_rows_(settings.late_rows),
      pseudocosts_(pseudocosts),
      decisions_(settings.decisions),
      random_(settings.seed + 1) {
  size_.fill(std::clamp(0.25 * static_cast<double>(decisions_.size()), 30.0, 300.0));
}

void Neighbourhoods::note_relaxed(Values values) {
  relaxed_ = std::move(values);
  if (seen_.lower.empty()) seen_ = {relaxed_, relaxed_};
  for (const Decision& decision : decisions_) {
    const int column = decision.column;
    seen_.lower[column] = std::min(seen_.lower[column], relaxed_[column]);
    seen_.upper[column] = std::max(seen_.upper[column], relaxed_[column]);
  }
}

void Neighbourhoods::set_root(Root root) {
  const std::scoped_lock lock(mutex_);
  note_relaxed(root.values);
  root_ = std::make_shared<const Root>(std::move(root));
}

void Neighbourhoods::set_best(const Values& values) {
  const std::scoped_lock lock(mutex_);
  for (Decision& decision : decisions_) decision.best = std::round(values[decision.column]);
}

void Neighbourhoods::set_best_decisions(const Values& decisions) {
  const std::scoped_lock lock(mutex_);
  for (size_t k = 0; k < decisions_.size(); ++k) decisions_[k].best = decisions[k];
}

void Neighbourhoods::set_relaxed(Values values) {
  const std::scoped_lock lock(mutex_);
  note_relaxed(std::move(values));
}

// What a decision is fixed to, unless it is left free.
double Neighbourhoods::anchor(Kind kind, const Decision& decision) const {
  return kind == rens ? std::round(relaxed_[decision.column]) : decision.best.value_or(0);
}

bool Neighbourhoods::is_disputed(Kind kind, const Decision& decision) const {
  return std::abs(relaxed_[decision.column] - anchor(kind, decision)) > (kind == rens ? 1e-6 : 0.1);
}

// How likely a better solution is to leave each decision's anchor. Most of the noise is drawn by
// group, so that a unit's periods are freed together.
std::vector<double> Neighbourhoods::promises(Kind kind, const std::vector<const Decision*>& open) {
  std::map<int, double> of_group;
  std::vector<double> promise;
  promise.reserve(open.size());
  for (const Decision* decision : open) {
    const int column = decision->column;
    const double noise =
        0.8 * of_group.try_emplace(decision->group, chance()).first->second + 0.2 * chance();
    const double value = anchor(kind, *decision);
    const double cost = decision->flip_cost.value_or(std::abs(root_->reduced_costs[column]));
    if (is_disputed(kind, *decision)) {
      promise.push_back(2 + noise);
    } else if (seen_.lower[column] < value - 0.01 || seen_.upper[column] > value + 0.01) {
      promise.push_back(noise);
    } else {
      promise.push_back(-(cost + 1e-6) * noise);
    }
  }
  return promise;
}

// The decisions with the highest urgency are left free.
std::vector<double> Neighbourhoods::urgencies(Kind kind, const std::vector<const Decision*>& open) {
  if (kind == rens || kind == rins) return promises(kind, open);
  // A window is centred on a disputed decision, and groups with one are the likelier to be free.
  const Decision* centre = open.front();
  double centre_draw = 0;
  std::map<int, double> of_group;
  for (const Decision* decision : open) {
    const bool disputed = is_disputed(kind, *decision);
    const double draw = chance() + (disputed ? 1 : 0);
    if (draw > centre_draw) centre = decision;
    centre_draw = std::max(centre_draw, draw);
    double& urgency = of_group.try_emplace(decision->group, -chance()).first->second;
    if (disputed && urgency < 0) urgency *= -3;
  }
  std::vector<double> urgency;
  urgency.reserve(open.size());
  for (const Decision* decision : open) {
    urgency.push_back(kind == window ? -std::abs(decision->period - centre->period) + 0.5 * chance()
                                     : std::abs(of_group[decision->group]));
  }
  return urgency;
}

Bounds Neighbourhoods::choose(Kind kind, double to_beat) {
  Bounds bounds = root_->bounds_below(to_beat);
  std::vector<const Decision*> open;
  double disputed = 0;
  for (const Decision& decision : decisions_) {
    if (bounds.lower[decision.column] == bounds.upper[decision.column]) continue;
    open.push_back(&decision);
    if (is_disputed(kind, decision)) ++disputed;
  }
  if (open.empty()) return bounds;
  const auto free_only = [&](Kind by, double count) {
    const std::vector<double> urgency = urgencies(by, open);
    std::vector<size_t> order(open.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](size_t a, size_t b) { return urgency[a] > urgency[b]; });
    std::vector<const Decision*> still_open;
    for (const size_t place : order) {
      const Decision& decision = *open[place];
      double& lower = bounds.lower[decision.column];
      double& upper = bounds.upper[decision.column];
      if (static_cast<double>(still_open.size()) + 1 <= count) {
        still_open.push_back(&decision);
      } else {
        lower = upper = std::clamp(anchor(kind, decision), lower, upper);
      }
    }
    open = std::move(still_open);
  };
  double& size = size_.at(kind);
  size = std::min(size, 0.7 * static_cast<double>(open.size()) + 1);
  if (kind == window || kind == groups) free_only(rins, kernel_ratio * size);
  free_only(kind, kind == rens ? disputed + rens_share * size : size);
  return bounds;
}

Neighbourhoods::Kind Neighbourhoods::next_kind() {
  const std::scoped_lock lock(mutex_);
  if (decisions_.empty() || !decisions_.front().best) return rens;
  const auto kind = static_cast<Kind>(searches_++ % crossover);
  return kind == rens && failures_ >= failures_before_crossover ? crossover : kind;
}

Found Neighbourhoods::search(Kind kind, const std::function<double()>& to_beat,
                             const StopSignal& stop) {
  Found found = kind == crossover ? cross_over(to_beat, stop) : fix_and_solve(kind, to_beat, stop);
  const std::scoped_lock lock(mutex_);
  failures_ = found.values.empty() ? failures_ + 1 : 0;
  return found;
}

// A rival that owes nothing to the best solution is seldom cheaper as a whole, but often in parts.
// RINS then frees the decisions in which the two differ.
Found Neighbourhoods::cross_over(const std::function<double()>& to_beat, const StopSignal& stop) {
  std::unique_lock lock(mutex_);
  const double dearest = to_beat() + rival_gaps * std::max(0.0, to_beat() - root_->objective);
  lock.unlock();
  Found rival = fix_and_solve(
      rens, [&] { return dearest; }, stop);
  if (rival.values.empty() || rival.objective < cutoff_below(to_beat(), least_gain)) return rival;
  set_relaxed(std::move(rival.values));
  Found found = fix_and_solve(rins, to_beat, stop);
  found.work += rival.work;
  return found;
}

Found Neighbourhoods::fix_and_solve(Kind kind, const std::function<double()>& to_beat,
                                    const StopSignal& stop) {
  std::unique_lock lock(mutex_);
  Bounds bounds = choose(kind, to_beat());
  const std::shared_ptr<const Root> all = root_;
  lock.unlock();

  const auto columns = static_cast<double>(all->values.size());
  Found found = search_neighbourhood(
      shrink(all->problem, std::move(bounds)),
      {[&] { return cutoff_below(to_beat(), least_gain); }, most_iterations, columns,
       tuning::neighbourhoods::cut_rounds, most_probes, late_rows_, stop},
      pseudocosts_);
  // Shrinking takes about as long as fifty iterations on the whole model.
  found.work += 75 * columns;
  lock.lock();
  size_.at(kind) = std::max(10.0, size_.at(kind) * (found.is_finished ? 1.25 : 0.8));
  return found;
}

}  // namespace ucsolve
