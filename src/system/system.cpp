#include "system/system.hpp"

#include <numeric>

namespace ucsolve {

System::System(const Problem& problem, std::shared_ptr<Watchlist> watchlist)
    : energy_rows(problem.periods),
      injections(problem.periods),
      capacity_rows(problem.periods, none),
      requirement_rows(problem.reserves.size(), capacity_rows),
      class_rows(problem.reserve_classes.size(), capacity_rows),
      shortage(problem.periods, std::vector<Expr>(problem.islands)),
      shortfall(problem.periods),
      spare_overload(problem.periods, none),
      problem_(problem),
      watchlist_(std::move(watchlist)) {
  for (const auto rule : {balance_rule, shortage_rule, reserves_rule, margin_rule, lines_rule})
    rules_.push_back(rule(*this));
  first_limit_row = vectors.rows();
  first_limit_column = vectors.columns();
  for (const Watched& item : watchlist_ ? watchlist_->items() : std::vector<Watched>()) {
    for (const auto& rule : rules_) rule->watch(*this, item);
    ++watched_;
  }
  for (const auto& rule : rules_) rule->close(*this);
}

Expr System::add_column(const Label& label, double cost, double lower, double upper) {
  column_labels.push_back(label);
  Expr column;
  column.terms.push_back({vectors.columns(), 1});
  vectors.add_column(cost, lower, upper);
  return column;
}

int System::add_row(const Label& label, Expr body, double lower, bool is_equation) {
  row_labels.push_back(label);
  lower -= body.constant;
  body.constant = 0;
  vectors.add_row(lower, is_equation ? lower : no_limit);
  rows.push_back(std::move(body));
  return vectors.rows() - 1;
}

void System::add_source(int index) {
  const Source& source = problem_.sources[index];
  const char* kind = source.is_shortage ? "shortage" : source.low < 0 ? "flexible" : "renewable";
  injections[source.period].push_back({vectors.columns(), source.site, index});
  const Expr column = add_column({kind, source.period, {watchlist_ ? "bus" : nullptr, source.site}},
                                 source.cost, source.low, source.high);
  if (source.is_shortage) shortage[source.period][problem_.island_of_site[source.site]] += column;
}

double System::weigh(const EnergyRow& row, const Series& by_site) const {
  if (row.flow)
    return row.sign *
           std::transform_reduce(by_site.begin(), by_site.end(), row.flow->by_bus.begin(), 0.0);
  double sum = 0;
  for (int site = 0; site < problem_.sites(); ++site) sum += factor(row, site) * by_site[site];
  return sum;
}

void System::read(const Values& values, Plan& plan) const {
  plan.sources.assign(problem_.sources.size(), 0);
  for (const auto& rule : rules_) rule->read(values, plan);
}

Table System::net_injections(const Values& values, Table output) const {
  Plan plan;
  read(values, plan);
  for (size_t index = 0; index < plan.sources.size(); ++index)
    output[problem_.sources[index].site][problem_.sources[index].period] += plan.sources[index];
  for (int site = 0; site < problem_.sites(); ++site) {
    for (int t = 0; t < problem_.periods; ++t) output[site][t] -= problem_.load[site][t];
  }
  return output;
}

bool System::refine(const Values& values, Table output) const {
  if (!watchlist_) return false;
  const Table net = net_injections(values, std::move(output));
  bool lacking = false;
  for (const auto& rule : rules_) lacking = rule->refine(*this, values, net) || lacking;
  return lacking;
}

}  // namespace ucsolve
