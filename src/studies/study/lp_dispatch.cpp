#include "studies/study/lp_dispatch.hpp"

#include "data/case/tangents.hpp"
#include "solver/market/market.hpp"
#include "solver/model/regimes.hpp"
#include "solver/network/watchlist.hpp"
#include "solver/record/realise.hpp"
#include "solver/simplex/working_lp.hpp"
#include "solver/solve/solve.hpp"

namespace ucsolve {
namespace {

bool is_whole(const Model& model, const Values& values) {
  for (size_t column = 0; column < values.size(); ++column) {
    if (model.integrality()[column] != 0 && is_fractional(values[column])) return false;
  }
  return true;
}

std::vector<Overload> binding_limits(const PriceList& list) {
  std::vector<Overload> limits;
  for (const EnergyRow& row : list.system->energy_rows.front()) {
    const auto [line, outage, period, sign] = row.limit;
    if (row.flow && line >= 0 && sign != 0 && list.of_row(row.row) > 0)
      limits.push_back({line, outage, period, sign});
  }
  return limits;
}

}  // namespace

Result LpDispatch::solve(const Case& input) {
  if (std::optional<Result> quick = has_quadratic_costs(input) ? std::nullopt : by_lp(input))
    return std::move(*quick);
  return solve_undiagnosed(input, {.gap = 1e-7, .threads = 1, .prices = Pricing::fixed_commitment});
}

std::optional<Result> LpDispatch::by_lp(const Case& input) {
  Record record(input, 0, scale_of(input));
  record.connect(1);
  const Problem& problem = record.problem();
  for (Overload limit : problem.watchlist ? binding_ : std::vector<Overload>()) {
    for (limit.period = 0; limit.period < input.periods; ++limit.period) {
      limit.limit = limit_of(record.input().lines[limit.line], limit.period, limit.sign,
                             limit.outage != no_outage);
      if (limit.limit < unlimited_mw) problem.watchlist->watch_limit(limit);
    }
  }
  const std::vector<Members> plants = group_plants(problem, Alike::never);
  for (Basis start;;) {
    const Formulated formulated =
        three_binary(problem, plants, {}, Strength::plain, Regimes::relaxed);
    const Model& model = formulated.model;
    if (model.contradictory()) return {};
    start.columns.resize(model.vectors().columns(), Standing::at_lower);
    start.rows.resize(model.vectors().rows(), Standing::basic);
    WorkingLp lp(model, start, {});
    if (lp.solve_exactly() != Outcome::solved) return {};
    start = lp.warm_start();
    if (refine(formulated, lp.values())) continue;
    const PriceList list = prices_of(formulated, lp.row_duals());
    binding_ = binding_limits(list);
    Plan plan = read_plan(problem, formulated, lp.values());
    if (!is_whole(model, lp.values()) || !keeps_regimes(problem, plan) ||
        !record.offer(std::move(plan)))
      return {};
    return record.result(dual_prices(record.input(), Pricing::fixed_commitment, list,
                                     values_of(formulated.system_columns, lp.values())));
  }
}

}  // namespace ucsolve
