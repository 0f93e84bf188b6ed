// Between a model's solutions and real plants' trajectories.
#pragma once

#include <optional>

#include "solver/decomposition/prices.hpp"
#include "solver/engine/engine.hpp"
#include "solver/model/formulation.hpp"
#include "solver/model/runs.hpp"
#include "solver/record/record.hpp"

namespace ucsolve {

/// Each group's members must have one commitment; they share its output evenly.
Plan read_plan(const Problem& problem, const Formulated& formulated, const Values& values);

/// The same for any commitments with the solution's counts. Those that are on share the output.
Plan shared_evenly(const Problem& problem, const Formulated& formulated, const Values& values,
                   const std::vector<Commitment>& on);

std::vector<Commitment> commitments_of(const Plan& plan);

/// Its only integer columns are the regimes of storage, and what the commitments leave open.
Formulated dispatch_model(const Problem& problem, const std::vector<Commitment>& on,
                          Regimes regimes = Regimes::exact);

/// The cheapest output for the given commitments, if there is any. It chooses the bands that they
/// leave open, and a commitment that is empty. It begins from the memo's basis, and leaves its own
/// there.
std::optional<Plan> dispatch(const Problem& problem, const std::vector<Commitment>& on,
                             const StopSignal& stop = {}, BasisMemo* memo = nullptr);

/// The same for a plan's commitments, by LPs alone: where the stores' regimes would need a search,
/// they stay as they are.
std::optional<Plan> redispatch(const Problem& problem, const Plan& plan, const StopSignal& stop);

/// Offers the plan, dispatched afresh if an engine's tolerances keep it from passing the checker.
/// If that fails too, the plants with relaxed rules are committed afresh.
void offer_plan(Record& record, const Plan& plan);

/// For a plan that keeps every rule but, perhaps, the relaxed ones.
inline void offer_repaired(Record& record, Plan plan) {
  if (record.problem().has_relaxed_rules()) return offer_plan(record, plan);
  record.offer(std::move(plan));
}

/// A plan with the solution's commitments, or as near to them as real plants can come. If the
/// solution breaks a line limit that its model lacks, that goes on the watchlist.
std::optional<Plan> realise(const Problem& problem, const Formulated& formulated,
                            const Values& values, Latitude latitude, const StopSignal& stop = {});

/// The solution's own counts, with the prices choosing which member of a group does what. That is
/// far quicker, and at good prices seldom worse. The output is shared evenly, which may break
/// ramps.
std::optional<Plan> realise_by_prices(const Problem& problem, const Formulated& formulated,
                                      const Values& values, const PriceList& list,
                                      const StopSignal& stop = {});

/// The duals of a solved model whose system rows are `Strength::plain`.
PriceList prices_of(const Relaxed& relaxed);
PriceList prices_of(const Formulated& formulated, const Series& duals);

}  // namespace ucsolve
