#include "threads/parallel.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>

namespace ucsolve {
namespace {

struct Loop {
  void drain(int thread) {
    try {
      for (int first = next.fetch_add(batch); first < count; first = next.fetch_add(batch)) {
        for (int item = first; item < std::min(count, first + batch); ++item) work(item, thread);
      }
    } catch (...) {
      next = count;
      if (!failed.exchange(true)) fault = std::current_exception();
    }
  }

  const std::function<void(int, int)>& work;
  int count = 0;
  int threads = 1;
  int batch = 1;
  std::atomic<int> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr fault;
  int joined = 1;   // With the caller. These two are under the pool's lock.
  int working = 0;  // Without it.
};

class Pool {
 public:
  void run(Loop& loop) {
    std::unique_lock lock(mutex_);
    open_.push_back(&loop);
    for (; workers_ + 1 < loop.threads; ++workers_) std::thread([this] { serve(); }).detach();
    lock.unlock();
    opened_.notify_all();
    loop.drain(0);
    lock.lock();
    open_.remove(&loop);
    left_.wait(lock, [&] { return loop.working == 0; });
  }

  const pid_t process = getpid();

 private:
  void serve() {
    for (std::unique_lock lock(mutex_);;) {
      opened_.wait(lock, [&] { return !open_.empty(); });
      Loop& loop = *open_.front();
      const int thread = loop.joined++;
      if (loop.joined == loop.threads) open_.pop_front();
      ++loop.working;
      lock.unlock();
      loop.drain(thread);
      lock.lock();
      --loop.working;
      left_.notify_all();
    }
  }

  std::mutex mutex_;
  std::condition_variable opened_;
  std::condition_variable left_;
  std::list<Loop*> open_;
  int workers_ = 0;
};

// It is never destroyed, since its threads last as long as the process. The child of a fork has
// none of them, and gets a pool of its own.
Pool& pool() {
  static std::atomic<Pool*> shared = new Pool;
  if (shared.load()->process != getpid()) shared = new Pool;
  return *shared;
}

}  // namespace

void for_each_parallel(int count, int threads, const std::function<void(int, int)>& work) {
  threads = std::min(threads, count);
  Loop loop{work, count, threads, std::clamp(count / (16 * std::max(1, threads)), 1, 16)};
  if (threads > 1) {
    pool().run(loop);
  } else {
    loop.drain(0);
  }
  if (loop.fault) std::rethrow_exception(loop.fault);
}

}  // namespace ucsolve
