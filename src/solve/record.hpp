// The one best schedule and the one best bound, shared by every stage and thread.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>

#include "case/problem.hpp"
#include "engine/engine.hpp"
#include "ucsolve/result.hpp"

namespace ucsolve {

struct Incumbent {
  Plan plan;
  Schedule schedule;
  double cost = 0;
};

class Record {
 public:
  Record(Case input, double gap);

  const Problem& problem() const { return problem_; }
  double gap() const { return gap_; }

  /// Keeps the plan if the checker passes it and it is the cheapest so far. False if it does not
  /// pass.
  bool offer(Plan plan);
  /// A bound from the project's own arithmetic.
  void prove(double bound);
  /// A bound from the engine. One above a checked cost is an engine fault, and is thrown away.
  void claim(double bound);
  /// The engine has finished an exact model: closes what is left of the gap if that is only the
  /// difference between the engine's tolerances and the checker's.
  void settle();
  void prove_infeasible();
  void fail(std::exception_ptr fault);
  void cancel(StoppedBy cause);

  /// True once there is nothing left to do.
  bool over() const { return over_; }
  StopSignal stop_signal() const {
    return [this] { return over(); };
  }
  void wait(std::chrono::duration<double> longest);

  /// Null until there is one.
  std::shared_ptr<const Incumbent> best() const;
  /// Infinite until there is one.
  double cost() const;
  double bound() const;
  double seconds() const;

  /// Without the schedule.
  Result standing() const;
  /// Throws the fault, if a stage has failed.
  Result result() const;

 private:
  bool gap_is_met() const;
  void review();
  void finish();

  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  Case input_;
  Problem problem_;
  double gap_;

  mutable std::recursive_mutex mutex_;
  std::condition_variable_any finished_;
  std::atomic<bool> over_ = false;
  std::shared_ptr<const Incumbent> best_;
  std::optional<double> first_schedule_seconds_;
  double proven_ = -no_limit;
  double claimed_ = -no_limit;
  bool infeasible_ = false;
  StoppedBy stopped_by_ = StoppedBy::gap;
  std::exception_ptr fault_;
};

}  // namespace ucsolve
