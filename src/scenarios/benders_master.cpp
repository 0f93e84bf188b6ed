#include "scenarios/benders_master.hpp"

#include <algorithm>

namespace ucsolve {
namespace {

// A cut that holds a penalty's price is scaled down to about this, as far as that loses no term.
constexpr double largest_coefficient = 1e3;
constexpr double least_scale = 1e-5;

bool same(const Expr& a, const Expr& b) {
  return a.constant == b.constant &&
         std::ranges::equal(a.terms, b.terms, [](const Expr::Term& x, const Expr::Term& y) {
           return x.column == y.column && x.coefficient == y.coefficient;
         });
}

std::vector<Expr> distinct(const std::vector<Expr>& all) {
  std::vector<Expr> pieces;
  for (Expr piece : all) {
    piece.merge_terms();
    if (std::ranges::none_of(pieces, [&](const Expr& other) { return same(other, piece); }))
      pieces.push_back(std::move(piece));
  }
  return pieces;
}

}  // namespace

BendersMaster::BendersMaster(FirstStage& first_stage, const SecondStages& second_stages)
    : model_(first_stage.model) {
  for (const Cluster& cluster : second_stages.clusters()) {
    ExprSeries& costs = costs_.emplace_back();
    if (cluster.probability == 0) continue;
    const Bounds range = second_stages.cost_range(cluster);
    for (size_t t = 0; t < range.lower.size(); ++t) {
      costs.push_back(model_.column(range.lower[t], range.upper[t], false));
      model_.minimise(cluster.probability * costs.back());
    }
  }
}

void BendersMaster::add_cut(Expr at_least_zero) {
  double largest = largest_coefficient;
  for (const Expr::Term& term : at_least_zero.terms)
    largest = std::max(largest, std::abs(term.coefficient));
  const double scale = std::max(largest_coefficient / largest, least_scale);
  if (scale < 1) at_least_zero = scale * at_least_zero;
  model_.add_as_row({std::move(at_least_zero), 0, HUGE_VAL});
}

// The stretch costs at least the sum of each period's highest piece.
void BendersMaster::bound_stretch(const ExprSeries& costs, const PeriodCuts& cuts, int first,
                                  int end) {
  if (end - first == 1) {
    for (const Expr& piece : distinct(cuts.pieces[first])) add_cut(costs[first] - piece);
    return;
  }
  Expr excess;
  for (int t = first; t < end; ++t) {
    const std::vector<Expr> pieces = distinct(cuts.pieces[t]);
    Expr highest = pieces.front();
    if (pieces.size() > 1) {
      double most = -HUGE_VAL;
      for (const Expr& piece : pieces) most = std::max(most, model_.most(piece));
      highest = model_.column(-model_.most(-1 * highest), most, false);
      for (const Expr& piece : pieces) add_cut(highest - piece);
    }
    excess += costs[t] - highest;
  }
  add_cut(std::move(excess));
}

void BendersMaster::add_cuts(const Answer& answer) {
  for (size_t c = 0; c < answer.cuts.size(); ++c) {
    for (const auto& [first, end] : answer.cuts[c].stretches())
      bound_stretch(costs_[c], answer.cuts[c], first, end);
  }
  for (const PeriodCuts& cuts : answer.infeasible) {
    for (const auto& [first, end] : cuts.stretches()) {
      Expr missed;
      for (int t = first; t < end; ++t) missed += cuts.pieces[t].front();
      if (model_.most(missed) > 1e-7) add_cut(-1 * missed);
    }
  }
}

WarmStart BendersMaster::start() const {
  WarmStart start = start_;
  if (start.columns.empty()) return start;
  start.columns.resize(model_.vectors().columns(), Standing::at_lower);
  start.rows.resize(model_.rows().size(), Standing::basic);
  return start;
}

std::unique_ptr<WorkingLp> BendersMaster::relax(const StopSignal& stop, Outcome& outcome) {
  auto lp = std::make_unique<WorkingLp>(model_, start(), stop);
  outcome = lp->solve(HUGE_VAL);
  if (outcome != Outcome::solved) return nullptr;
  start_ = lp->warm_start();
  return lp;
}

}  // namespace ucsolve
