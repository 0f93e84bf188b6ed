// The library's front: it validates, starts the search on a thread of its own, and keeps the clock.
#include "ucsolve/solve.hpp"

#include <fmt/format.h>

#include <future>
#include <list>
#include <thread>

#include "case/validate.hpp"
#include "pricing/master.hpp"
#include "solve/exact.hpp"
#include "solve/market.hpp"
#include "solve/screen.hpp"
#include "solve/strategy.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

using namespace std::chrono_literals;

constexpr int most_threads = 1024;

int thread_count(int asked) {
  if (asked < 0 || asked > most_threads) {
    throw InputError(fmt::format("threads is {}, but must be from 0 to {}.", asked, most_threads));
  }
  return asked > 0 ? asked : static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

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

void run(Record& record, Formulation formulation, int threads) {
  record.connect(threads);
  if (record.over()) return;
  if (plainly_infeasible(record.problem())) return record.prove_infeasible();
  if (formulation == Formulation::automatic) return solve_automatically(record, threads);
  solve_exactly(record, formulation, threads);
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
      std::async(std::launch::async, [record, job, threads, kind = options.prices] {
        job->prices = market_prices(*record, kind, threads, [&] { return job->abandoned.load(); });
      });
  while (work.wait_for(10ms) != std::future_status::ready) {
    if (record->seconds() < options.time_limit_s && !(options.interrupted && options.interrupted()))
      continue;
    job->abandoned = true;
    let_finish(std::move(work));
    return {};
  }
  work.get();
  return std::move(job->prices);
}

std::optional<double> lp_bound(const Problem& problem, Formulation formulation, int threads) {
  const auto build = [&] { return formulate(problem, formulation); };
  while (true) {
    if (problem.watchlist) solve_with_limits(build, {});
    Formulated formulated = build();
    Relaxation relaxation = tighten(formulated, problem, cuts_of(formulation), threads, {});
    if (relaxation.outcome != Outcome::solved) {
      Lp second(formulated.model);
      second.without_presolve();
      const Outcome outcome = second.solve();
      if (outcome == Outcome::infeasible) return {};
      if (outcome == Outcome::unfinished)
        throw std::runtime_error("the engine could not solve the relaxation");
      relaxation = {outcome, second.objective(), second.values()};
    }
    if (!refine(formulated, relaxation.values)) return relaxation.bound;
  }
}

std::optional<double> hull_bound(const Problem& problem, int threads) {
  Master master(problem, threads);
  const Convergence end = master.converge({.relative_tolerance = 1e-8, .most_rounds = 100'000});
  if (end == Convergence::unfinished)
    throw std::runtime_error("the master problem did not converge");
  return end == Convergence::reached ? std::optional(master.bound()) : std::nullopt;
}

}  // namespace

Result solve(const Case& input, const Options& options) {
  if (!(options.gap >= 0 && options.gap <= 1)) {
    throw InputError(
        fmt::format("gap is {}, but must be from 0 to 1; 0.001 means 0.1%.", options.gap));
  }
  if (!(options.time_limit_s >= 0)) {
    throw InputError(
        fmt::format("the time limit is {}, but must be at least 0 seconds.", options.time_limit_s));
  }
  const int threads = thread_count(options.threads);
  validate(input);
  const auto record = std::make_shared<Record>(input, options.gap);
  std::future<void> search =
      std::async(std::launch::async, [record, threads, formulation = options.formulation] {
        record->guard([&] { run(*record, formulation, threads); });
      });
  try {
    watch(*record, options);
  } catch (...) {
    record->cancel(StoppedBy::interrupt);
    let_finish(std::move(search));
    throw;
  }
  let_finish(std::move(search));
  const bool priced = options.prices != Pricing::none && record->best() &&
                      record->standing().stopped_by != StoppedBy::interrupt;
  std::optional<MarketPrices> prices =
      priced ? prices_in_time(record, options, threads) : std::nullopt;
  Result result = record->result();
  result.prices = std::move(prices);
  return result;
}

std::optional<double> relaxation_bound(const Case& input, Formulation formulation, int threads) {
  threads = thread_count(threads);
  validate(input);
  Record record(input, 0);
  record.connect(threads);
  if (formulation == Formulation::automatic) return hull_bound(record.problem(), threads);
  return lp_bound(merge_interchangeable(record.problem()), formulation, threads);
}

std::string version() { return fmt::format("ucsolve {} ({})", UCSOLVE_VERSION, engine_version()); }

}  // namespace ucsolve
