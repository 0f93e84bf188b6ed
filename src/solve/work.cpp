#include "solve/work.hpp"

namespace ucsolve {

Work::Work(Record& shared, int thread_count, const Route& forced)
    : record(shared),
      problem(shared.problem()),
      route(forced),
      threads(thread_count),
      decisions(std::ssize(group_plants(problem, Alike::design)) * problem.periods) {}

void Work::stage(std::string_view name, bool applies, const Step& step) const {
  if (applies) record.run_stage(name, step);
}

void Work::beside(std::string_view name, bool applies, Step step) {
  if (!applies || record.over()) return;
  join();
  is_busy_beside_ = true;
  auto run = [this, name, step = std::move(step)] {
    record.run_stage(name, step);
    is_busy_beside_ = false;
  };
  if (threads == 1) return run();
  beside_ = std::async(std::launch::async, std::move(run));
}

void Work::join() {
  if (beside_.valid()) beside_.get();
}

}  // namespace ucsolve
