// The one best schedule (the incumbent) and the one best bound, shared by every stage and thread.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>

#include "case/size.hpp"
#include "check/check.hpp"
#include "engine/engine.hpp"
#include "network/network.hpp"
#include "problem/problem.hpp"
#include "threads/stopwatch.hpp"

namespace ucsolve {

struct Incumbent {
  Plan plan;
  Schedule schedule;
  Audit verdict;
  /// In a case with scenarios. The schedule above then has only `on`, and the costs are expected.
  std::vector<Incumbent> scenarios;
};

class Record {
 public:
  /// Everything is in the scaled case's units of measure, but for `standing` and `result`.
  Record(const Case& input, double gap, Scale scale = {});

  /// Factorises the network, which can take seconds. It must come before any other work on the
  /// case.
  void connect(int threads);

  const Case& input() const { return input_; }
  const Problem& problem() const { return problem_; }
  double gap() const { return gap_; }
  const Scale& scale() const { return scale_; }

  /// Keeps the plan if the checker passes it and it is the cheapest so far. False if it does not
  /// pass.
  bool offer(Plan plan);
  /// The same, even once the record is over.
  void offer_late(Plan plan);
  /// Keeps what the checker has passed already, if it is the cheapest so far.
  void keep(Incumbent checked, bool late = false);
  /// A bound from the project's own arithmetic.
  void prove(double bound);
  /// A bound from the engine. One above a checked cost is an engine fault, and is thrown away.
  void claim(double bound);
  /// The engine has finished an exact model: closes what is left of the gap if that is only the
  /// difference between the engine's tolerances and the checker's.
  void settle();
  void prove_infeasible();
  /// Ends the run with what it has, for a reason that is not the case's or the user's.
  void give_up(std::string reason);
  /// Adds to the engine's work so far.
  void count(const SearchCounts& more);
  /// Does the work, and ends the record if it throws. A checked schedule is kept even then.
  void guard(const std::function<void()>& work);
  /// The same, unless the record is over, with a note of its time and of what it gained.
  void run_stage(std::string_view name, const std::function<void()>& work);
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
  Result result(std::optional<MarketPrices> prices = {}) const;

 private:
  bool consider(Plan plan, bool late);
  double tolerance() const;
  bool gap_is_met() const;
  void fail(std::exception_ptr fault);
  void review();
  void note_progress();
  void finish();

  Stopwatch stopwatch_;
  Scale scale_;
  Case input_;
  Problem problem_;
  std::shared_ptr<const Network> network_;
  double gap_;

  mutable std::recursive_mutex mutex_;
  std::condition_variable_any finished_;
  std::atomic<bool> over_ = false;
  std::shared_ptr<const Incumbent> best_;
  std::optional<double> first_schedule_seconds_;
  std::optional<SearchCounts> counts_;
  std::vector<Progress> history_;
  std::vector<StageReport> stages_;
  std::string trouble_;
  double proven_ = -no_limit;
  double claimed_ = -no_limit;
  bool infeasible_ = false;
  StoppedBy stopped_by_ = StoppedBy::gap;
  std::exception_ptr fault_;
};

}  // namespace ucsolve
