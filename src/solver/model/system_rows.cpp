#include <algorithm>

#include "solver/model/formulation.hpp"
#include "solver/model/products.hpp"
#include "solver/model/regimes.hpp"
#include "solver/model/relaxed_rules.hpp"

namespace ucsolve {
namespace {

Expr in_model(const Formulated& formulated, const Expr& of_system) {
  Expr expr = of_system.constant;
  for (const auto& [column, coefficient] : of_system.terms)
    expr.add(coefficient, formulated.system_columns[column]);
  return expr;
}

// Adds the units' and the stores' terms in an energy row.
void add_output(const Formulated& formulated, const EnergyRow& row, int t, Expr& body) {
  const System& system = *formulated.system;
  for (const GroupColumns& group : formulated.groups) {
    const double factor = system.factor(row, design_of(system.problem(), group.members).site);
    body.add(factor, group.supply.output[t]);
    if (!group.supply.curve.empty()) body.add(factor, group.supply.curve[t]);
  }
  for (size_t s = 0; s < formulated.stores.size(); ++s) {
    const double factor = system.factor(row, system.problem().stores[s].site);
    body.add(factor, formulated.stores[s].discharge[t])
        .add(-factor, formulated.stores[s].charge[t]);
  }
}

// Of the units and stores, by site and period.
Table output_of(const Formulated& formulated, const Values& values, Periods part = {}) {
  const Problem& problem = formulated.system->problem();
  Table output(problem.sites(), Series(problem.periods, 0));
  for (int t = part.first; t < std::min(part.end, problem.periods); ++t) {
    for (const GroupColumns& group : formulated.groups)
      output[design_of(problem, group.members).site][t] +=
          group.supply.output[t].value(values) +
          (group.supply.curve.empty() ? 0 : group.supply.curve[t].value(values));
    for (size_t s = 0; s < formulated.stores.size(); ++s)
      output[problem.stores[s].site][t] += formulated.stores[s].discharge[t].value(values) -
                                           formulated.stores[s].charge[t].value(values);
  }
  return output;
}

// The system's rows with every term in them.
std::vector<Expr> row_bodies(const Formulated& formulated,
                             const std::vector<GroupProducts>& products) {
  const System& system = *formulated.system;
  std::vector<Expr> bodies;
  bodies.reserve(system.rows.size());
  for (const Expr& row : system.rows) bodies.push_back(in_model(formulated, row));
  for (int t = 0; t < system.problem().periods; ++t) {
    for (const EnergyRow& row : system.energy_rows[t]) {
      for (const Injection& injection : system.injections[t])
        bodies[row.row].add(system.factor(row, injection.site),
                            formulated.system_columns[injection.column]);
      add_output(formulated, row, t, bodies[row.row]);
    }
  }
  for (int t = 0; t < system.problem().periods; ++t) {
    for (size_t g = 0; g < products.size(); ++g) {
      const GroupColumns& group = formulated.groups[g];
      system.each_entry(design_of(system.problem(), group.members), t, [&](const Entry& entry) {
        bodies[entry.row].add(entry.factor, products[g].amount(group, entry, t));
      });
    }
    for (int s = 0; s < std::ssize(formulated.stores); ++s) {
      for (const Entry& entry : system.entries_of(s, t))
        bodies[entry.row].add(entry.factor, formulated.stores[s].amount(entry.product, t));
    }
  }
  return bodies;
}

// Adding the balance to the reserve row cancels every plant's output in it, if all give reserve.
void simplify_reserve_rows(Formulated& formulated, std::vector<Expr>& bodies) {
  const System& system = *formulated.system;
  const Problem& problem = system.problem();
  const auto gives_reserve = [](const Plant& plant) {
    return plant.design.offers == std::vector<Offer>(1);
  };
  if (problem.islands > 1 || problem.reserves.size() != 1 ||
      !std::all_of(problem.plants.begin(), problem.plants.end(), gives_reserve))
    return;
  for (int t = 0; t < problem.periods; ++t) {
    const int balance = system.energy_rows[t].front().row;
    if (const int row = system.requirement_rows[0][t]; row != none) {
      bodies[row] += bodies[balance] - system.vectors.row_lower[balance];
      formulated.summed_rows.emplace_back(row, balance);
    }
  }
}

// Where units may give only a part of their range to a reserve, enough of them must be online.
void add_cap_row(Formulated& formulated, int reserve, int t) {
  const System& system = *formulated.system;
  const Problem& problem = system.problem();
  const int row = system.requirement_rows[reserve][t];
  if (row == none) return;
  const double needed = system.vectors.row_lower[row];
  Expr most = in_model(formulated, system.rows[row]);
  bool is_capped = false;
  for (const GroupColumns& group : formulated.groups) {
    const Design& design = design_of(problem, group.members);
    double online = 0;
    double offline = 0;
    for (const Offer& offer : design.offers) {
      if (std::ranges::count(problem.reserves[offer.reserve].meets, reserve) == 0) continue;
      (offer.room == Room::offline ? offline : online) += offer.max_mw;
    }
    const double range = design.at(t).range();
    is_capped = is_capped || online < range;
    most.add(std::min(online, range), group.states.on[t]);
    if (offline > 0)
      most.add(std::min(offline, design.offline_mw[t]),
               static_cast<double>(group.members.size()) - group.states.on[t]);
  }
  if (is_capped)
    formulated.model.named({"enough_offers", t, {"reserve", reserve}}).add_knapsack(most >= needed);
}

void add_knapsack_rows(Formulated& formulated, const Problem& problem) {
  const OtherSupply other = other_supply(problem);
  const bool stores_give = std::ranges::any_of(
      problem.stores, [](const Store& store) { return !store.offers_of(Room::up).empty(); });
  for (int t = 0; t < problem.periods; ++t) {
    Expr most;
    Expr least;
    for (const GroupColumns& group : formulated.groups) {
      most += group.supply.firm[t];
      least.add(design_of(problem, group.members).at(t).min_mw, group.states.on[t]);
    }
    const Expr reserve =
        problem.spinning_mw(t) - in_model(formulated, formulated.system->spinning_shortfall[t]);
    Expr served = problem.total_load(t);
    for (const Expr& shortage : formulated.system->shortage[t])
      served -= in_model(formulated, shortage);
    Expr taken = problem.total_load(t) - other.most_surplus[t];
    for (const Expr& surplus : formulated.system->surplus[t])
      taken += in_model(formulated, surplus);
    Model& model = formulated.model;
    model.named({"enough_online", t}).add_knapsack(most + other.most[t] >= served + reserve);
    model.named({"few_enough_online", t}).add_knapsack(least + other.least[t] <= taken);
    if (!reserve.is_zero() && !stores_give)
      model.named({"enough_range", t}).add_knapsack(most - least >= reserve);
    for (int r = 0; r < std::ssize(problem.reserves); ++r) add_cap_row(formulated, r, t);
  }
}

}  // namespace

void add_system_rows(Formulated& formulated, const Problem& problem, Strength strength,
                     Regimes regimes) {
  Model& model = formulated.model;
  for (int s = 0; s < std::ssize(problem.stores); ++s)
    formulated.stores.push_back(add_store(model, problem, s, regimes, 0, problem.periods));
  std::vector<GroupProducts> products;
  products.reserve(formulated.groups.size());
  for (GroupColumns& group : formulated.groups) {
    products.push_back(add_products(model, problem, group));
    add_relaxed_rules(model, problem.plants[group.members.front()], group);
  }
  formulated.system = std::make_shared<const System>(problem);
  const System& system = *formulated.system;
  const Vectors& vectors = system.vectors;
  for (int column = 0; column < vectors.columns(); ++column) {
    formulated.system_columns.push_back(
        model.named(system.column_labels[column])
            .continuous(vectors.column_lower[column], vectors.column_upper[column]));
    model.minimise(vectors.cost[column] * formulated.system_columns.back());
  }
  add_link_directions(formulated, regimes);
  std::vector<Expr> bodies = row_bodies(formulated, products);
  if (strength == Strength::for_search) {
    add_knapsack_rows(formulated, problem);
    simplify_reserve_rows(formulated, bodies);
  }
  formulated.first_system_row = model.rows().size();
  for (int row = 0; row < vectors.rows(); ++row) {
    model.named(system.row_labels[row])
        .add_as_row({std::move(bodies[row]), vectors.row_lower[row], vectors.row_upper[row]},
                    /*is_knapsack=*/true);
  }
}

Series model_duals(const Formulated& formulated, Series duals) {
  for (const auto& [sum, part] : formulated.summed_rows) duals[part] -= duals[sum];
  return duals;
}

bool refine(const Formulated& formulated, const Values& values) {
  return formulated.system->watchlist() &&
         formulated.system->refine(values_of(formulated.system_columns, values),
                                   output_of(formulated, values));
}

std::vector<Constraint> late_limits(const Formulated& formulated, const Values& values,
                                    Periods part) {
  const System& system = *formulated.system;
  std::vector<Constraint> rows;
  if (!system.watchlist()) return rows;
  for (const WatchedLimit& limit : system.watchlist()->broken_limits(
           system.net_injections(values_of(formulated.system_columns, values),
                                 output_of(formulated, values, part)),
           part)) {
    const std::optional<LateLimit> late = late_limit(system, limit);
    if (!late) continue;
    Expr body = in_model(formulated, late->body);
    add_output(formulated, late->row, limit.first_seen.period, body);
    if (body.value(values) < -1e-4) rows.push_back(std::move(body) >= 0);
  }
  return rows;
}

Relaxed solve_with_limits(const std::function<Formulated()>& build, const StopSignal& stop,
                          BasisMemo* memo) {
  Relaxed relaxed;
  do {
    std::optional<Basis> basis = relaxed.lp ? std::optional(relaxed.lp->basis()) : std::nullopt;
    relaxed.lp.reset();
    relaxed.formulated = build();
    const Model& model = relaxed.formulated.model;
    relaxed.lp = std::make_unique<Lp>(model);
    if (basis) {
      basis->columns.resize(model.vectors().columns(), Standing::at_lower);
      basis->rows.resize(model.vectors().rows(), Standing::basic);
      relaxed.lp->set_basis(*basis);
    } else if (const Basis start = memo ? memo->start_for(model) : Basis();
               !start.columns.empty()) {
      relaxed.lp->set_basis(start);
    }
    relaxed.outcome = relaxed.lp->solve(stop);
  } while (relaxed.outcome == Outcome::solved && refine(relaxed.formulated, relaxed.lp->values()));
  if (memo && relaxed.outcome == Outcome::solved)
    memo->keep(relaxed.formulated.model, relaxed.lp->basis());
  return relaxed;
}

}  // namespace ucsolve
