#include "tree/neighbourhoods.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace ucsolve {
namespace {

constexpr int cut_rounds = 3;
// A neighbourhood gets the work of this many iterations. Its kind grows if that is enough, else
// shrinks.
constexpr int most_iterations = 2000;

}  // namespace

Neighbourhoods::Neighbourhoods(std::vector<Decision> decisions, Pseudocosts& pseudocosts)
    : pseudocosts_(pseudocosts), decisions_(std::move(decisions)) {
  size_.fill(std::clamp(0.25 * static_cast<double>(decisions_.size()), 30.0, 300.0));
}

void Neighbourhoods::set_root(Root root) {
  const std::scoped_lock lock(mutex_);
  relaxed_ = root.values;
  root_ = std::make_shared<const Root>(std::move(root));
}

void Neighbourhoods::set_best(const Values& values) {
  const std::scoped_lock lock(mutex_);
  for (Decision& decision : decisions_) decision.best = std::round(values[decision.column]);
}

void Neighbourhoods::set_relaxed(Values values) {
  const std::scoped_lock lock(mutex_);
  relaxed_ = std::move(values);
}

// The decisions with the highest urgency are left free.
std::vector<double> Neighbourhoods::urgencies(Kind kind, const std::vector<const Decision*>& open) {
  const auto chance = [&] { return std::generate_canonical<double, 32>(random_); };
  const auto disputed = [&](const Decision* decision) {
    return std::abs(relaxed_[decision->column] - decision->best.value_or(0)) > 0.1;
  };
  // A window is centred on a disputed decision, and groups with one are the likelier to be free.
  const Decision* centre = open.front();
  double centre_draw = 0;
  std::map<int, double> of_group;
  for (const Decision* decision : open) {
    const double draw = chance() + (disputed(decision) ? 1 : 0);
    if (draw > centre_draw) centre = decision;
    centre_draw = std::max(centre_draw, draw);
    double& urgency = of_group.try_emplace(decision->group, -chance()).first->second;
    if (disputed(decision) && urgency < 0) urgency *= -3;
  }
  std::vector<double> urgency;
  urgency.reserve(open.size());
  for (const Decision* decision : open) {
    const double cost = std::abs(root_->reduced_costs[decision->column]);
    if (kind == rins)
      urgency.push_back(disputed(decision) ? 1 + chance() : -cost * chance() - 1e-6 * chance());
    if (kind == window)
      urgency.push_back(-std::abs(decision->period - centre->period) + 0.5 * chance());
    if (kind == groups) urgency.push_back(std::abs(of_group[decision->group]));
  }
  return urgency;
}

Bounds Neighbourhoods::choose(Kind kind, double to_beat) {
  Bounds bounds = root_->bounds_below(to_beat);
  const auto keep_between = [&](int column, double from, double to) {
    const double lower = std::clamp(from, bounds.lower[column], bounds.upper[column]);
    bounds.upper[column] = std::clamp(to, lower, bounds.upper[column]);
    bounds.lower[column] = lower;
  };
  std::vector<const Decision*> open;
  for (const Decision& decision : decisions_) {
    const int column = decision.column;
    if (kind == rens)
      keep_between(column, std::floor(relaxed_[column] + 1e-6), std::ceil(relaxed_[column] - 1e-6));
    if (bounds.lower[column] < bounds.upper[column]) open.push_back(&decision);
  }
  if (kind == rens || open.empty()) return bounds;
  const std::vector<double> urgency = urgencies(kind, open);
  std::vector<size_t> order(open.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](size_t a, size_t b) { return urgency[a] > urgency[b]; });
  size_.at(kind) = std::min(size_.at(kind), 0.7 * static_cast<double>(open.size()) + 1);
  for (auto rank = static_cast<size_t>(size_.at(kind)); rank < order.size(); ++rank) {
    const Decision& decision = *open[order[rank]];
    keep_between(decision.column, decision.best.value_or(0), decision.best.value_or(0));
  }
  return bounds;
}

Neighbourhoods::Found Neighbourhoods::search(const std::function<double()>& to_beat,
                                             const Separator& late_rows, const StopSignal& stop) {
  std::unique_lock lock(mutex_);
  const bool has_best = !decisions_.empty() && decisions_.front().best;
  const Kind kind = has_best ? static_cast<Kind>(searches_++ % kind_count) : rens;
  Bounds bounds = choose(kind, to_beat());
  const std::shared_ptr<const Root> all = root_;
  lock.unlock();

  // The work of one simplex iteration on the whole model.
  const double scale = 1.5 * static_cast<double>(all->values.size());
  const double most_work = most_iterations * scale;
  Found found;
  const auto cutoff = [&] {
    const double best = std::min(found.objective, to_beat());
    return std::isfinite(best) ? best - 1e-7 * std::abs(best) : best;
  };
  Root root = solve_root(shrink(all->problem, std::move(bounds)), cut_rounds, cutoff, stop);
  found.work = root.work + 50 * scale;
  bool finished = true;
  if (root.outcome == Outcome::solved) {
    const auto keep = [&](Values values, double objective) {
      found.values = std::move(values);
      found.objective = objective;
    };
    Tree tree(std::move(root),
              {.cutoff = cutoff, .on_solution = keep, .late_rows = late_rows, .stop = stop},
              pseudocosts_);
    WorkingLp lp = tree.make_lp();
    while (lp.work() < most_work && !stop() && tree.plunge(lp)) {
    }
    finished = tree.exhausted();
    found.work += lp.work();
  }
  lock.lock();
  size_.at(kind) = std::max(10.0, size_.at(kind) * (finished ? 1.25 : 0.8));
  return found;
}

}  // namespace ucsolve
