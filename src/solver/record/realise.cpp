#include "solver/record/realise.hpp"

#include <algorithm>
#include <map>

#include "solver/decomposition/pricer.hpp"
#include "solver/model/regimes.hpp"
#include "solver/search/sub_mip.hpp"

namespace ucsolve {
namespace {

// For the small MILPs here, whose relaxation is nearly always whole already.
std::optional<Values> good_solution(const Model& model, const StopSignal& stop) {
  return solve_sub_mip(model, {.relative_gap = 1e-6, .most_plunges = 30, .stop = stop}).values;
}

// A unit that is on by a billionth leaves a millionth of a MW to be found elsewhere.
bool is_exactly_whole(const Model& model, const Values& values) {
  for (size_t column = 0; column < values.size(); ++column) {
    if (model.integrality()[column] &&
        std::abs(values[column] - std::round(values[column])) > 1e-12)
      return false;
  }
  return true;
}

// Each model after the first has more line limits, and starts from the last one's basis.
// With `fix_regimes`, which may fail, the stores' regimes are whole. Otherwise they are relaxed.
std::optional<Plan> dispatch_by_lp(const Problem& problem, const std::vector<Commitment>& on,
                                   const StopSignal& stop, BasisMemo* memo,
                                   const std::function<bool(Formulated&)>& fix_regimes = {}) {
  for (Basis start;;) {
    Formulated formulated =
        dispatch_model(problem, on, fix_regimes ? Regimes::exact : Regimes::relaxed);
    if (fix_regimes && !fix_regimes(formulated)) return {};
    const Vectors& vectors = formulated.model.vectors();
    if (memo && start.columns.empty()) start = memo->start_for(formulated.model);
    start.columns.resize(vectors.columns(), Standing::at_lower);
    start.rows.resize(vectors.rows(), Standing::basic);
    WorkingLp lp(formulated.model, start, stop);
    if (lp.solve_exactly() != Outcome::solved) return {};
    start = lp.warm_start();
    if (refine(formulated, lp.values())) continue;
    if (memo) memo->keep(formulated.model, start);
    return read_plan(problem, formulated, lp.values());
  }
}

// False if a commitment is empty, or leaves a band open.
bool is_settled(const Problem& problem, const std::vector<Commitment>& on) {
  for (int g = 0; g < problem.size(); ++g) {
    if (on[g].empty() || (!problem.plants[g].bands.empty() && std::ranges::count(on[g], 1) > 0))
      return false;
  }
  return true;
}

// `how` chooses the kind of `RunModel`.
template <class How>
std::optional<std::vector<Commitment>> split(const Problem& problem, const Formulated& formulated,
                                             const Values& values, const How& how,
                                             const StopSignal& stop) {
  std::vector<Members> groups;
  std::vector<Counts> counts;
  for (const GroupColumns& group : formulated.groups) {
    groups.push_back(group.members);
    counts.push_back(read_counts(group, values));
  }
  const RunModel runs(problem, groups, counts, how);
  const std::optional<Values> chosen = good_solution(runs.model(), stop);
  return chosen ? std::optional(runs.commitments(*chosen)) : std::nullopt;
}

}  // namespace

Plan read_plan(const Problem& problem, const Formulated& formulated, const Values& values) {
  Plan plan{.plants = std::vector<Trajectory>(problem.size())};
  formulated.system->read(values_of(formulated.system_columns, values), plan);
  for (const StoreColumns& store : formulated.stores) plan.storage.push_back(store.read(values));
  for (const GroupColumns& group : formulated.groups) {
    const auto size = static_cast<double>(group.members.size());
    Trajectory trajectory;
    for (int t = 0; t < problem.periods; ++t) {
      const bool on = group.states.on[t].value(values) > size / 2;
      trajectory.on.push_back(static_cast<std::int8_t>(!on ? 0
                                                       : group.bands.on.empty()
                                                           ? 1
                                                           : state_in(group, t, values)));
      trajectory.power.push_back(on ? group.supply.output[t].value(values) / size : 0);
    }
    for (const int member : group.members) plan.plants[member] = trajectory;
  }
  return plan;
}

Plan shared_evenly(const Problem& problem, const Formulated& formulated, const Values& values,
                   const std::vector<Commitment>& on) {
  Plan plan = read_plan(problem, formulated, values);
  for (const GroupColumns& group : formulated.groups) {
    for (const int member : group.members) plan.plants[member].on = on[member];
    for (int t = 0; t < problem.periods; ++t) {
      const double count = std::max(1.0, std::round(group.states.on[t].value(values)));
      const double each = group.supply.output[t].value(values) / count;
      for (const int member : group.members)
        plan.plants[member].power[t] = on[member][t] ? each : 0;
    }
  }
  return plan;
}

Formulated dispatch_model(const Problem& problem, const std::vector<Commitment>& on,
                          Regimes regimes) {
  // Interchangeable plants with one commitment lose nothing by sharing a dispatch.
  Formulated formulated;
  formulated.model.keep_labels();
  for (const Members& alike : group_plants(problem, Alike::design_and_history)) {
    std::map<Commitment, Members> by_commitment;
    for (const int member : alike) by_commitment[on[member]].push_back(member);
    for (const auto& [commitment, members] : by_commitment) {
      formulated.groups.push_back(add_group(formulated.model, problem, members, on));
    }
  }
  add_system_rows(formulated, problem, Strength::plain, regimes);
  return formulated;
}

std::optional<Plan> dispatch(const Problem& problem, const std::vector<Commitment>& on,
                             const StopSignal& stop, BasisMemo* memo) {
  if (is_settled(problem, on)) {
    std::optional<Plan> plan = dispatch_by_lp(problem, on, stop, memo);
    if (!plan || keeps_regimes(problem, *plan)) return plan;
  }
  return dispatch_by_lp(problem, on, stop, memo,
                        [&](Formulated& own) { return fix_integers(own.model, stop); });
}

std::optional<Plan> redispatch(const Problem& problem, const Plan& plan, const StopSignal& stop) {
  const std::vector<Commitment> on = commitments_of(plan);
  std::optional<Plan> relaxed = dispatch_by_lp(problem, on, stop, nullptr);
  if (!relaxed || keeps_regimes(problem, *relaxed)) return relaxed;
  return dispatch_by_lp(problem, on, stop, nullptr, [&](Formulated& own) {
    for (const auto& [column, regime] : regimes_of(own, plan)) own.model.fix(column, regime);
    return true;
  });
}

std::vector<Commitment> commitments_of(const Plan& plan) {
  std::vector<Commitment> on;
  on.reserve(plan.plants.size());
  for (const Trajectory& trajectory : plan.plants) on.push_back(trajectory.on);
  return on;
}

void offer_plan(Record& record, const Plan& plan) {
  if (record.offer(plan)) return;
  const Problem& problem = record.problem();
  std::vector<Commitment> on = commitments_of(plan);
  std::optional<Plan> exact = dispatch(problem, on, record.stop_signal());
  if (!exact && problem.has_relaxed_rules()) {
    for (int g = 0; g < problem.size(); ++g) {
      if (problem.plants[g].design.has_relaxed_rule()) on[g].clear();
    }
    exact = dispatch(problem, on, record.stop_signal());
  }
  if (exact) record.offer(std::move(*exact));
}

std::optional<Plan> realise(const Problem& problem, const Formulated& formulated,
                            const Values& values, Latitude latitude, const StopSignal& stop) {
  const bool lacks_limits = refine(formulated, values);
  if (std::ssize(formulated.groups) == problem.size()) {
    Plan plan = read_plan(problem, formulated, values);
    if (!lacks_limits && is_exactly_whole(formulated.model, values)) return plan;
    std::optional<Plan> exact = dispatch(problem, commitments_of(plan), stop);
    return exact || lacks_limits ? exact : plan;
  }
  const auto on = split(problem, formulated, values, latitude, stop);
  return on ? dispatch(problem, *on, stop) : std::nullopt;
}

std::optional<Plan> realise_by_prices(const Problem& problem, const Formulated& formulated,
                                      const Values& values, const PriceList& list,
                                      const StopSignal& stop) {
  Pricer pricer;
  Prices prices(problem.periods);
  const PricedCost priced_cost = [&](const Plant& plant, const Commitment& on) {
    list.fill(plant.design, prices);
    return pricer.solve(plant, prices, on);
  };
  const auto on = split(problem, formulated, values, priced_cost, stop);
  return on ? std::optional(shared_evenly(problem, formulated, values, *on)) : std::nullopt;
}

PriceList prices_of(const Relaxed& relaxed) {
  return prices_of(relaxed.formulated, relaxed.lp->row_duals());
}

PriceList prices_of(const Formulated& formulated, const Series& duals) {
  PriceList prices{formulated.system, {duals.begin() + formulated.first_system_row, duals.end()}};
  for (size_t row = 0; row < prices.duals.size(); ++row) {
    if (prices.system->vectors.row_upper[row] == no_limit)
      prices.duals[row] = std::max(0.0, prices.duals[row]);
  }
  return prices;
}

}  // namespace ucsolve
