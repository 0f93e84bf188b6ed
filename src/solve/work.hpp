// What the stages of `auto` hand on to each other, and the steps that they are made of.
#pragma once

#include <future>

#include "decomposition/proximal_master.hpp"
#include "decomposition/reduced_costs.hpp"
#include "solve/stages.hpp"

namespace ucsolve {

struct Work {
  Work(Record& shared, int thread_count, const Route& forced);
  Work(const Work&) = delete;
  Work& operator=(const Work&) = delete;
  ~Work() { join(); }

  using Step = std::function<void()>;
  void stage(std::string_view name, bool applies, const Step& step) const;
  /// The same on another core, or at once if there is only one. One such stage runs at a time.
  void beside(std::string_view name, bool applies, Step step);
  bool is_busy_beside() const { return is_busy_beside_; }
  void join();

  /// Large enough for a core to be far smaller than the whole.
  bool is_large() const { return route.first_core_decisions * route.least_core_ratio < decisions; }

  Record& record;
  const Problem& problem;
  const Route& route;
  int threads;
  /// Groups of identical units, times periods.
  std::ptrdiff_t decisions;

  std::optional<ProximalMaster> proximal;
  std::optional<Master> master;
  bool has_mix = false;               ///< The master LP has converged.
  std::optional<Master> paused_dive;  ///< It goes on beside the search.
  PriceList prices;                   ///< The best so far.
  std::optional<ReducedCosts> reduced_costs;
  std::atomic<bool> has_root = false;  ///< Branch and cut has solved its first LP.
  bool tree_found_none = false;

 private:
  std::future<void> beside_;
  std::atomic<bool> is_busy_beside_ = false;
};

// In lagrangian_steps.cpp.
void solve_as_one_lp(Work& work);
void converge_proximally(Work& work, double tolerance, int most_rounds);
void generate_columns(Work& work);

// In tree_steps.cpp.
void improve_by_cores(Work& work, const Plan& around, int threads, const StopSignal& stop);
/// Branch and cut, on each grouping in turn. It gives up after `most_work`.
void search_by_groups(Work& work, double most_work);

}  // namespace ucsolve
