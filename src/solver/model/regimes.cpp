#include "solver/model/regimes.hpp"

#include <algorithm>

namespace ucsolve {

void add_link_directions(Formulated& formulated, Regimes regimes) {
  const System& system = *formulated.system;
  const std::vector<Transfer>& links = system.problem().links;
  for (int link = 0; link < std::ssize(links); ++link) {
    for (int t = 0; t < system.problem().periods && links[link].needs_direction; ++t) {
      const int back = links[link].back;
      if (links[link].high[t] == 0 || links[back].high[t] == 0) continue;
      const auto flow = [&](int k) { return formulated.system_columns[system.link_columns[k][t]]; };
      Model& model = formulated.model;
      const Expr is_back =
          model.named({"flows_back", t, {"link", link}}).column(0, 1, regimes == Regimes::exact);
      model.named({"way_back", t, {"link", link}}).add(flow(back) <= links[back].high[t] * is_back);
      model.named({"way_forth", t, {"link", link}})
          .add(flow(link) <= links[link].high[t] * (1 - is_back));
      formulated.directions.push_back({is_back.terms.front().column, back, t});
    }
  }
}

std::vector<std::pair<int, double>> regimes_of(const Formulated& formulated, const Plan& plan) {
  const Problem& problem = formulated.system->problem();
  const std::vector<StoreColumns>& stores = formulated.stores;
  std::vector<std::pair<int, double>> regimes;
  for (size_t s = 0; s < stores.size(); ++s) {
    for (int t = 0; t < problem.periods; ++t) {
      const auto [charging, discharging] =
          regime_of(problem.stores[s].data.by_period[t], plan.storage[s], t);
      for (const Expr::Term& term : stores[s].charging[t].terms)
        regimes.emplace_back(term.column, charging ? 1 : 0);
      for (const Expr::Term& term : stores[s].discharging[t].terms)
        regimes.emplace_back(term.column, discharging ? 1 : 0);
    }
  }
  for (const auto& [column, back, t] : formulated.directions)
    regimes.emplace_back(column, plan.links[back][t] > 1e-6 ? 1 : 0);
  for (const GroupColumns& group : formulated.groups) {
    const Commitment& on = plan.plants[group.members.front()].on;
    for (size_t b = 0; b < group.bands.on.size(); ++b) {
      for (int t = 0; t < problem.periods; ++t) {
        for (const Expr::Term& term : group.bands.on[b][t].terms)
          regimes.emplace_back(term.column, on[t] == state_of_band(b) ? 1 : 0);
      }
    }
  }
  return regimes;
}

bool keeps_regimes(const Problem& problem, const Plan& plan) {
  constexpr double idle_mw = 1e-9;
  for (size_t s = 0; s < plan.storage.size(); ++s) {
    for (int t = 0; t < problem.periods; ++t) {
      const StoragePeriod& limits = problem.stores[s].data.by_period[t];
      const double charge = plan.storage[s].charge[t];
      const double discharge = plan.storage[s].discharge[t];
      if ((!limits.simultaneous && std::min(charge, discharge) > idle_mw) ||
          (charge > idle_mw && charge < limits.min_charge_mw - idle_mw) ||
          (discharge > idle_mw && discharge < limits.min_discharge_mw - idle_mw))
        return false;
    }
  }
  for (size_t link = 0; link < plan.links.size(); ++link) {
    for (int t = 0; t < problem.periods && problem.links[link].needs_direction; ++t) {
      if (std::min(plan.links[link][t], plan.links[problem.links[link].back][t]) > idle_mw)
        return false;
    }
  }
  return true;
}

}  // namespace ucsolve
