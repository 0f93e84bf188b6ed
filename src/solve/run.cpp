#include "solve/run.hpp"

#include <future>
#include <list>
#include <thread>

#include "diagnosis/screen.hpp"
#include "heuristics/warm_start.hpp"
#include "market/market.hpp"
#include "solve/engine_milp.hpp"
#include "solve/stages.hpp"
#include "solve/two_stage.hpp"

namespace ucsolve {
namespace {

using namespace std::chrono_literals;

// The engine cannot be interrupted in every step. A search that has been told to stop but is slow
// to hear it is left to end by itself, and is waited for when the program exits.
void let_finish(std::future<void> search) {
  if (search.wait_for(20ms) == std::future_status::ready) return;
  static std::mutex mutex;
  static std::list<std::future<void>> lingering;
  const std::scoped_lock lock(mutex);
  lingering.remove_if(
      [](const auto& other) { return other.wait_for(0s) == std::future_status::ready; });
  lingering.push_back(std::move(search));
}

void run(Record& record, const Method& method, const std::optional<Schedule>& start) {
  if (!record.input().scenarios.empty()) return solve_in_two_stages(record, method, start);
  record.run_stage("network and screening", [&] {
    record.connect(method.threads);
    if (!record.over() && !quick_reasons(record.input(), record.problem()).empty())
      record.prove_infeasible();
  });
  if (start) record.run_stage("given start", [&] { begin_from(*start, record, method.threads); });
  if (record.over()) return;
  if (method.formulation == Formulation::automatic)
    return solve_automatically(record, method.threads);
  record.run_stage("engine's MILP", [&] { solve_on_engine(record, method); });
}

void watch(Record& record, const Options& options) {
  const double share_for_search = options.prices == Pricing::none ? 1 : 0.8;
  Result shown;
  for (bool over = false; !over;) {
    if (record.seconds() >= share_for_search * options.time_limit_s) record.cancel(StoppedBy::time);
    if (options.interrupted && options.interrupted()) record.cancel(StoppedBy::interrupt);
    record.wait(10ms);
    over = record.over();
    const Result now = record.standing();
    if (options.on_progress && (now.cost != shown.cost || now.bound != shown.bound)) {
      options.on_progress({now.seconds, now.cost, now.bound, now.gap});
    }
    shown = now;
  }
}

std::optional<MarketPrices> prices_in_time(const std::shared_ptr<Record>& record,
                                           const Options& options, int threads) {
  struct Job {
    std::atomic<bool> abandoned = false;
    std::optional<MarketPrices> prices;
  };
  const auto job = std::make_shared<Job>();
  std::future<void> work =
      std::async(std::launch::async,
                 [record, job, threads, kind = options.prices, limit = options.time_limit_s] {
                   job->prices = market_prices(
                       *record, kind, threads, [&] { return job->abandoned.load(); }, limit);
                 });
  while (work.wait_for(10ms) != std::future_status::ready) {
    if (record->seconds() < options.time_limit_s && !(options.interrupted && options.interrupted()))
      continue;
    job->abandoned = true;
    let_finish(std::move(work));
    return {};
  }
  try {
    work.get();
  } catch (const std::runtime_error&) {
    // The engine's trouble with the prices must not cost the schedule.
    return {};
  }
  return std::move(job->prices);
}

}  // namespace

Result run_stages(const Case& input, const Options& options) {
  const Method method = method_of(options);
  const auto record = std::make_shared<Record>(input, options.gap, scale_of(input));
  std::future<void> work = std::async(std::launch::async, [record, method, start = options.start] {
    record->guard([&] { run(*record, method, start); });
  });
  try {
    watch(*record, options);
  } catch (...) {
    record->cancel(StoppedBy::interrupt);
    let_finish(std::move(work));
    throw;
  }
  let_finish(std::move(work));
  const bool priced = options.prices != Pricing::none && record->best() &&
                      record->standing().stopped_by != StoppedBy::interrupt;
  return record->result(priced ? prices_in_time(record, options, method.threads) : std::nullopt);
}

}  // namespace ucsolve
