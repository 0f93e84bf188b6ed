#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

namespace ucsolve {

/// Calls `work(item, thread)` for every item below `count`, with `thread` below `threads`.
/// An exception in any thread reaches the caller.
template <class Work>
void for_each_parallel(int count, int threads, const Work& work) {
  constexpr int batch = 16;
  std::atomic<int> next = 0;
  const auto drain = [&](int thread) {
    for (int first = next.fetch_add(batch); first < count; first = next.fetch_add(batch)) {
      for (int item = first; item < std::min(count, first + batch); ++item) work(item, thread);
    }
  };
  std::vector<std::future<void>> helpers;
  for (int thread = 1; thread < threads && thread * batch < count; ++thread) {
    helpers.push_back(std::async(std::launch::async, drain, thread));
  }
  drain(0);
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace ucsolve
