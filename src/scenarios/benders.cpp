#include "scenarios/benders.hpp"

#include <fmt/format.h> // TRACE
#include <algorithm>

#include "scenarios/search_within.hpp"
#include "tree/root.hpp"

namespace ucsolve {
double knob(const char* name, double usual) { const char* v = getenv(name); return v ? atof(v) : usual; } // TRACE
double cpu() { return clock() / 1e6; } // TRACE
#define SAY(...) if (knob("V", 0)) fmt::print(stderr, "{:.2f} {}\n", cpu(), fmt::format(__VA_ARGS__)) // TRACE
namespace {

constexpr size_t most_rounds = 200;
// Searches that begin again before it gives way.
constexpr int most_restarts = 10;
// Where plain cuts are slow, the point to cut at goes this share of the way to the master's solution.
constexpr double in_out_step = 0.4;

// What is left between the master's relaxation and the cheapest answer, round by round.
class Progression {
 public:
  void add(double cost, double bound) {
    least_ = std::min(least_, cost);
    left_.push_back(least_ - bound);
  }
  size_t rounds() const { return left_.size(); }
  double left() const { return left_.back(); }
  // True if so many rounds have left more than this share. It is so while no answer has a cost.
  bool is_slow(size_t rounds, double share) const {
    return left_.size() > rounds + 1 && left() >= share * left_[left_.size() - 1 - rounds];
  }

 private:
  double least_ = no_limit;
  std::vector<double> left_;
};

// What a change of the commitment takes from a period, or adds to it: from part of a unit to a few.
std::vector<double> usual_moves(const Problem& problem) {
  double size = 0;
  for (const Plant& plant : problem.plants) size += plant.design.max_mw / problem.size();
  std::vector<double> moves;
  for (const double units : {0.6, -0.6, 2.4, -2.4}) moves.push_back(units * size);
  if (getenv("U")) { moves.clear(); for (char* c = getenv("U"); *c;) moves.push_back(strtod(c, &c) * size); } // TRACE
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
  for (const double share : {0.05, 0.2, 0.4, 0.8})
    moves.push_back(share * std::max(least, 0.2 * capacity));
  if (getenv("G")) { moves.clear(); for (char* c = getenv("G"); *c;) moves.push_back(strtod(c, &c) * least); } // TRACE
  return moves;
}

}  // namespace

Benders::Benders(const TwoStage& work, int most_clusters, double small_extensive_columns)
    : work_(work),
      record_(work.record),
      first_(record_.input()),
      second_(work.scenarios, first_, most_clusters, work.threads, record_.stop_signal()),
      moves_(usual_moves(record_.problem())) {
  if (record_.over()) return;
  master_ = std::make_unique<BendersMaster>(first_.model, second_);
  gives_way_ = second_.columns() <= small_extensive_columns;
  for (int column = 0; column < first_.model.vectors().columns(); ++column) {
    if (first_.model.integrality()[column]) integers_.push_back(column);
  }
  SAY("built {}", second_.columns()); // TRACE
}

// Gives the master the answers' cuts, and solves its relaxation.
Outcome Benders::learn(std::span<const Answer> answers) {
  if (record_.over()) return Outcome::unfinished;
  master_->narrow(record_.cost());
  for (const Answer& answer : answers) master_->add_cuts(answer);
  const Outcome outcome = master_->relax(record_.stop_signal());
  record_.claim(master_->bound());
  SAY("master {:.2f} columns {} rows {}", master_->objective(), master_->problem().origin.size(), master_->problem().model.rows().size()); // TRACE
  return outcome;
}

// A point that is a commitment is offered to the record too.
std::optional<Answer> Benders::ask(Values point) {
  const bool is_whole = fractional_columns(integers_, point).empty();
  if (is_whole) {
    for (const int column : integers_) point[column] = std::round(point[column]);
    tried_.insert(first_.commitment(point));
  }
  std::optional<Answer> answer = second_.answer(point, moves_);
  if (answer) SAY("answer {:.2f} infeasible {}", answer->cost, answer->infeasible.size()); // TRACE
  if (answer && is_whole && answer->cost < record_.cost())
    work_.offer(first_.commitment(point), [&](int s) { return second_.plan(s); });
  return answer;
}

// A new commitment that agrees with the relaxation wherever that is whole (RENS).
std::optional<Values> Benders::rounded(double to_beat) {
  Bounds bounds = master_->bounds();
  for (const Decision& decision : first_.decisions(nullptr)) {
    const double on = master_->values()[decision.column];
    bounds.lower[decision.column] = std::floor(on + 1e-6);
    bounds.upper[decision.column] = std::ceil(on - 1e-6);
  }
  std::optional<Values> best;
  SearchSettings settings{.relative_gap = record_.gap() / 4,
                          .most_plunges = 20,
                          .most_cut_rounds = 3,
                          .stop = record_.stop_signal(),
                          .best_cost = [&] { return to_beat; }};
  settings.on_solution = [&](const Values& values, double objective) {
    best = values;
    to_beat = objective;
  };
  search_within(master_->problem(), bounds, std::move(settings));
  SAY("rounded {:.2f} {}", to_beat, best.has_value()); // TRACE
  return best && !tried_.contains(first_.commitment(*best)) ? best : std::nullopt;
}

Values Benders::all_on() const {
  Values point(first_.model.vectors().columns(), 0);
  for (const std::vector<int>& columns : first_.on_columns()) {
    for (const int column : columns) point[column] = first_.model.vectors().column_upper[column];
  }
  return point;
}

// A commitment serves as the point to cut at for as long as rounding loses little beside what the
// cuts still lack.
Outcome Benders::relax(double tolerance, bool rounds) {
  Values inner = all_on();
  std::optional<Answer> answer = second_.guess(inner, opening_moves(record_.problem()));
  SAY("guess"); // TRACE
  Progression progression;
  bool rounds_well = rounds;
  bool in_out = false;
  while (answer) {
    if (const Outcome outcome = learn({&*answer, 1}); outcome != Outcome::solved) return outcome;
    const double bound = master_->objective();
    progression.add(answer->cost, bound);
    if (progression.left() <= tolerance * std::abs(bound) || record_.over()) break;
    if (gives_way_ && progression.is_slow(3, 0.5)) return Outcome::unfinished;
    if (progression.rounds() == most_rounds ||
        (progression.left() < no_limit && progression.is_slow(8, 0.9)))
      break;
    in_out = in_out || progression.is_slow(1, 0.5);
    std::optional<Values> point;
    if (rounds_well && !in_out) point = rounded(bound + progression.left() / 4);
    rounds_well = point.has_value();
    if (!point) point = master_->values();
    for (size_t k = 0; in_out && k < inner.size(); ++k)
      (*point)[k] = inner[k] = std::lerp(inner[k], (*point)[k], in_out_step);
    answer = ask(std::move(*point));
  }
  if (!answer) return Outcome::unfinished;
  std::optional<Values> last = rounds && !record_.over() ? rounded(record_.cost()) : std::nullopt;
  if (!last) return Outcome::solved;
  answer = ask(std::move(*last));
  return answer ? learn({&*answer, 1}) : Outcome::unfinished;
}

// A solution that the master holds too cheap ends the search, which begins again with its cuts.
Outcome Benders::search() {
  for (int restarts = 0; restarts < most_restarts || !gives_way_; ++restarts) {
    std::mutex mutex;
    std::vector<Answer> answers;
    std::atomic<bool> outdated = false;
    master_->narrow(cutoff_below(record_.cost(), record_.gap()));
    SearchSettings settings = work_.search_settings(outdated);
    settings.decisions = first_.decisions(record_.best().get());
    settings.on_solution = [&](const Values& values, double objective) {
      const std::scoped_lock lock(mutex);
      SAY("solution {:.2f} best {:.2f} bound {:.2f}", objective, record_.cost(), record_.bound()); // TRACE
      if (outdated || tried_.contains(first_.commitment(values))) return;
      std::optional<Answer> answer = ask(values);
      if (!answer) return;
      outdated = objective < cutoff_below(record_.cost(), record_.gap()) &&
                 objective < answer->cost - 1e-9 * std::abs(objective);
      answers.push_back(std::move(*answer));
    };
    const Outcome outcome =
        search_within(master_->problem(), master_->bounds(), std::move(settings));
    if (outcome == Outcome::solved) record_.settle();
    if (const Outcome relaxed = learn(answers); relaxed != Outcome::solved) return relaxed;
    if (!outdated) return outcome;
  }
  return Outcome::unfinished;
}

std::vector<Commitment> Benders::settled_states() {
  const std::vector<std::vector<int>>& columns = first_.on_columns();
  master_->narrow(cutoff_below(record_.cost(), record_.gap()));
  const Bounds bounds = master_->bounds();
  std::vector<Commitment> rules(columns.size());
  for (size_t g = 0; g < columns.size(); ++g) {
    for (const int column : columns[g]) {
      const bool is_open = bounds.lower[column] < bounds.upper[column];
      rules[g].push_back(is_open ? undecided : static_cast<std::int8_t>(bounds.lower[column]));
    }
  }
  return rules;
}

}  // namespace ucsolve
