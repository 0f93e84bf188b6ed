#include "network/watchlist.hpp"

#include <algorithm>

namespace ucsolve {
namespace {

constexpr double tolerance_mw = 1e-5;
// Relieving the worst lines usually relieves their neighbours too. Where it does not, the list may
// double.
constexpr int most_new_in_a_period = 12;

std::array<int, 4> key_of(const Overload& overload) {
  return {overload.line, overload.outage, overload.period, overload.sign};
}

}  // namespace

std::vector<Watched> Watchlist::items() const {
  const std::scoped_lock lock(mutex_);
  return items_;
}

size_t Watchlist::size() const {
  const std::scoped_lock lock(mutex_);
  return items_.size();
}

bool Watchlist::watch_overloads(const Table& injections, size_t known) {
  std::vector<Overload> overloads = network_->overloads(network_->flows(injections), tolerance_mw);
  std::stable_sort(overloads.begin(), overloads.end(),
                   [](const Overload& a, const Overload& b) { return a.excess > b.excess; });
  const std::scoped_lock lock(mutex_);
  std::vector<int> added(network_->input().periods, 0);
  bool found = false;
  const int most_new =
      std::max(most_new_in_a_period, static_cast<int>(limit_places_.size() / added.size()));
  for (const Overload& overload : overloads) {
    const std::array key = key_of(overload);
    const auto place = limit_places_.find(key);
    found = found || place == limit_places_.end() || place->second >= known;
    if (place != limit_places_.end() || added[overload.period]++ >= most_new) continue;
    std::shared_ptr<const FlowFactors>& flow = flows_[{overload.line, overload.outage}];
    if (!flow)
      flow = std::make_shared<const FlowFactors>(network_->factors(overload.line, overload.outage));
    limit_places_.emplace(key, items_.size());
    items_.emplace_back(WatchedLimit{overload, flow});
  }
  return found;
}

void Watchlist::watch_limit(const WatchedLimit& limit) {
  const std::scoped_lock lock(mutex_);
  if (limit_places_.emplace(key_of(limit.first_seen), items_.size()).second)
    items_.emplace_back(limit);
}

void Watchlist::watch_shortage(int source) {
  const std::scoped_lock lock(mutex_);
  if (shortages_.insert(source).second) items_.emplace_back(WatchedShortage{source});
}

}  // namespace ucsolve
