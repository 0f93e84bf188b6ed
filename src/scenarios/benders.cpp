#include "scenarios/benders.hpp"

#include <algorithm>

#include "tree/branch_and_cut.hpp"

namespace ucsolve {
namespace {

constexpr int most_rounds = 200;
// Rounds in a row that may close less than a hundredth of what is left.
constexpr int most_idle_rounds = 5;

// What a change of the commitment takes from a period, or adds to it: from part of a unit to a few.
std::vector<double> usual_moves(const Problem& problem) {
  double size = 0;
  for (const Plant& plant : problem.plants) size += plant.design.max_mw / problem.size();
  std::vector<double> moves;
  for (const double units : {0.4, -0.4, 1.2, -1.2, 3.6, -3.6}) moves.push_back(units * size);
  return moves;
}

// With every unit on, prices are too low by as much as the minimum outputs displace.
std::vector<double> opening_moves(const Problem& problem) {
  double least = 0;
  double capacity = 0;
  for (const Plant& plant : problem.plants) {
    least += plant.design.min_mw;
    capacity += plant.design.max_mw;
  }
  std::vector<double> moves;
  for (const double share : {0.0, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0})
    moves.push_back(share * std::max(least, 0.2 * capacity));
  return moves;
}

}  // namespace

Benders::Benders(const TwoStage& work, int most_clusters)
    : work_(work),
      record_(work.record),
      first_(record_.input()),
      second_(work.scenarios, first_, most_clusters, work.threads, record_.stop_signal()),
      moves_(usual_moves(record_.problem())) {
  if (record_.over()) return;
  master_.emplace(first_, second_);
  for (int column = 0; column < first_.model.vectors().columns(); ++column) {
    if (first_.model.integrality()[column]) integers_.push_back(column);
  }
}

Outcome Benders::solve_master() {
  Outcome outcome = Outcome::unfinished;
  relaxed_ = master_.value().relax(record_.stop_signal(), outcome);
  if (relaxed_) record_.claim(relaxed_->objective());
  return outcome;
}

// A point that is a commitment is offered to the record too.
std::optional<Answer> Benders::ask(Values point) {
  const bool is_whole = fractional_columns(integers_, point).empty();
  if (is_whole) {
    for (const int column : integers_) point[column] = std::round(point[column]);
  }
  std::optional<Answer> answer = second_.answer(point, moves_);
  if (answer && is_whole && answer->cost < record_.cost())
    work_.offer(first_.commitment(point), [&](int s) { return second_.plan(s); });
  return answer;
}

Outcome Benders::relax(double tolerance) {
  Values all_on(first_.model.vectors().columns(), 0);
  for (const std::vector<int>& columns : first_.on_columns()) {
    for (const int column : columns) all_on[column] = first_.model.vectors().column_upper[column];
  }
  std::optional<Answer> answer = second_.guess(all_on, opening_moves(record_.problem()));
  double least = no_limit;
  double bound = -no_limit;
  for (int round = 0, idle = 0; answer; ++round) {
    master_.value().add_cuts(*answer);
    if (const Outcome outcome = solve_master(); outcome != Outcome::solved) return outcome;
    const double left = least - bound;
    least = std::min(least, answer->cost);
    bound = relaxed_->objective();
    idle = std::isfinite(left) && least - bound > 0.99 * left ? idle + 1 : 0;
    if (least - bound <= tolerance * std::abs(bound) || idle == most_idle_rounds ||
        round == most_rounds)
      return Outcome::solved;
    answer = ask(relaxed_->values());
  }
  return Outcome::unfinished;
}

// A solution that the master holds too cheap ends the search, which begins again with its cuts.
Outcome Benders::search() {
  while (true) {
    std::mutex mutex;
    std::vector<Answer> answers;
    std::atomic<bool> outdated = false;
    SearchSettings settings{.threads = work_.threads,
                            .relative_gap = record_.gap(),
                            .decisions = first_.decisions(record_.best().get()),
                            .start = master_.value().start(),
                            .stop = [&] { return outdated || record_.over(); },
                            .best_cost = [&] { return record_.cost(); }};
    settings.on_bound = [&](double bound) { record_.claim(bound); };
    settings.on_solution = [&](const Values& values, double objective) {
      const std::scoped_lock lock(mutex);
      if (outdated || !tried_.insert(first_.commitment(values)).second) return;
      std::optional<Answer> answer = ask(values);
      if (!answer) return;
      outdated = objective < cutoff_below(record_.cost(), record_.gap()) &&
                 objective < answer->cost - 1e-9 * std::abs(objective);
      answers.push_back(std::move(*answer));
    };
    const Outcome outcome = branch_and_cut(master_.value().model(), settings);
    if (outcome == Outcome::solved) record_.settle();
    if (record_.over()) return outcome;
    for (const Answer& answer : answers) master_.value().add_cuts(answer);
    if (const Outcome relaxed = solve_master(); relaxed != Outcome::solved) return relaxed;
    if (!outdated) return outcome;
  }
}

std::vector<Commitment> Benders::settled_states() const {
  const std::vector<std::vector<int>>& columns = first_.on_columns();
  std::vector<std::int8_t> states(first_.model.vectors().columns(), undecided);
  if (relaxed_) {
    const double room = cutoff_below(record_.cost(), record_.gap()) - relaxed_->objective();
    for (const BoundChange& change : fix_by_reduced_cost(
             integers_, relaxed_->values(), relaxed_->reduced_costs(), room, relaxed_->bounds()))
      states[change.column] = change.lower > 0 ? 1 : 0;
  }
  std::vector<Commitment> rules(columns.size());
  for (size_t g = 0; g < columns.size(); ++g) {
    for (const int column : columns[g]) rules[g].push_back(states[column]);
  }
  return rules;
}

}  // namespace ucsolve
