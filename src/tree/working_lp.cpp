#include "tree/working_lp.hpp"

#include <algorithm>
#include <numeric>

namespace ucsolve {
namespace {

constexpr int out = -1;
constexpr double row_tolerance = 1e-6;

}  // namespace

WorkingLp::WorkingLp(Model model, const WarmStart& start, StopSignal stop)
    : model_(std::move(model)),
      stop_(std::move(stop)),
      bounds_{model_.vectors().column_lower, model_.vectors().column_upper},
      idle_solves_(model_.rows().size(), out) {
  const Vectors& vectors = model_.vectors();
  Basis basis{start.columns, {}};
  for (int row = 0; row < vectors.rows(); ++row) {
    if (!start.columns.empty() && start.rows[row] == Standing::basic) continue;
    active_.push_back(row);
    idle_solves_[row] = 0;
    if (!start.columns.empty()) basis.rows.push_back(start.rows[row]);
  }
  load();
  lp_->without_presolve();
  if (start.columns.empty()) return;
  lp_->tune_for_resolving();
  lp_->set_basis(basis);
}

void WorkingLp::load() {
  lp_ = std::make_unique<Lp>(model_, active_);
  const Vectors& vectors = model_.vectors();
  for (int column = 0; column < vectors.columns(); ++column) {
    if (bounds_.lower[column] == vectors.column_lower[column] &&
        bounds_.upper[column] == vectors.column_upper[column])
      continue;
    lp_->set_bounds(column, bounds_.lower[column], bounds_.upper[column]);
  }
}

Outcome WorkingLp::run(double cutoff) {
  lp_->set_cutoff(cutoff);
  const Outcome outcome = lp_->solve(stop_);
  // Setting up a solve takes about as long as twenty iterations.
  work_ += (20.0 + lp_->iterations()) * static_cast<double>(active_.size() + bounds_.lower.size());
  return outcome;
}

// `infeasible` only if the engine's ray or duals bear that out.
Outcome WorkingLp::run_and_prove(double cutoff) {
  const Outcome outcome = run(cutoff);
  if (outcome == Outcome::unfinished) return outcome;
  if (const std::vector<double> ray = lp_->dual_ray(); !ray.empty())
    return proves_infeasible(model_, bounds_, active_, ray) ? outcome : Outcome::unfinished;
  const std::vector<double> duals = lp_->row_duals();
  proven_ = dual_bound(model_, bounds_, active_, duals);
  if (proven_.value >= cutoff) return Outcome::infeasible;
  if (outcome == Outcome::infeasible)
    return cutoff < HUGE_VAL ? run_and_prove(HUGE_VAL) : Outcome::unfinished;
  age_rows(duals);
  return std::isfinite(proven_.value) ? outcome : Outcome::unfinished;
}

Outcome WorkingLp::solve(double cutoff, int most_passes) {
  if (model_.contradictory()) return Outcome::infeasible;
  do {
    for (const int row : broken_) idle_solves_[row] = 0;
    lp_->add_rows(model_, broken_);
    active_.insert(active_.end(), broken_.begin(), broken_.end());
    broken_.clear();

    Outcome outcome = run_and_prove(cutoff);
    if (outcome == Outcome::unfinished && !(stop_ && stop_())) {
      // Numerical trouble: begin again, with the engine's scaling.
      load();
      lp_->without_presolve();
      outcome = run_and_prove(HUGE_VAL);
    }
    lp_->tune_for_resolving();
    if (outcome != Outcome::solved) return outcome;
    if (objective() >= cutoff) return Outcome::infeasible;
    values_ = lp_->values();
    find_broken_rows();
  } while (!broken_.empty() && --most_passes > 0);
  return Outcome::solved;
}

void WorkingLp::age_rows(const std::vector<double>& duals) {
  for (size_t position = 0; position < active_.size(); ++position) {
    int& solves = idle_solves_[active_[position]];
    solves = duals[position] == 0 ? solves + 1 : 0;
  }
}

void WorkingLp::find_broken_rows() {
  const Vectors& vectors = model_.vectors();
  for (int row = 0; row < vectors.rows(); ++row) {
    if (idle_solves_[row] != out) continue;
    const double activity = model_.rows().dot(row, values_);
    if (activity < vectors.row_lower[row] - row_tolerance ||
        activity > vectors.row_upper[row] + row_tolerance)
      broken_.push_back(row);
  }
}

void WorkingLp::set_bounds(int column, double lower, double upper) {
  if (lower == bounds_.lower[column] && upper == bounds_.upper[column]) return;
  bounds_.lower[column] = lower;
  bounds_.upper[column] = upper;
  lp_->set_bounds(column, lower, upper);
}

void WorkingLp::set_bounds(const Bounds& bounds) {
  for (int column = 0; column < std::ssize(bounds.lower); ++column)
    set_bounds(column, bounds.lower[column], bounds.upper[column]);
}

void WorkingLp::add_cuts(std::vector<Constraint> cuts) {
  for (Constraint& cut : cuts) {
    model_.add_as_row(std::move(cut));
  }
  std::vector<int> rows(model_.rows().size() - idle_solves_.size());
  std::iota(rows.begin(), rows.end(), static_cast<int>(idle_solves_.size()));
  idle_solves_.resize(model_.rows().size(), 0);
  active_.insert(active_.end(), rows.begin(), rows.end());
  lp_->add_rows(model_, rows);
}

void WorkingLp::retire_rows(int age) {
  const Basis basis = lp_->basis();
  std::vector<int> leaving;
  std::vector<int> staying;
  for (int position = 0; position < std::ssize(active_); ++position) {
    const int row = active_[position];
    const bool idle = basis.rows[position] == Standing::basic && idle_solves_[row] >= age;
    if (idle) leaving.push_back(position);
    if (!idle) staying.push_back(row);
  }
  // Any change to the rows costs a new factorisation.
  if (leaving.size() * 20 <= active_.size()) return;
  for (const int position : leaving) idle_solves_[active_[position]] = out;
  lp_->delete_rows(leaving);
  active_ = std::move(staying);
}

WarmStart WorkingLp::warm_start() const {
  Basis basis = lp_->basis();
  WarmStart start{std::move(basis.columns),
                  std::vector<Standing>(model_.rows().size(), Standing::basic)};
  for (size_t position = 0; position < active_.size(); ++position)
    start.rows[active_[position]] = basis.rows[position];
  return start;
}

}  // namespace ucsolve
