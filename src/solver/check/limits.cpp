// The sums of a case's limits, block by block.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "data/case/clock.hpp"
#include "data/case/limit_blocks.hpp"
#include "data/case/limit_terms.hpp"
#include "data/case/size.hpp"
#include "solver/check/check.hpp"

namespace ucsolve {
namespace {

using Quantity = LimitTerm::Quantity;
using Thing = LimitTerm::Thing;

struct BlockSum {
  double sum = 0;
  double gross = 0;  // The same without signs, which is what rounding goes by.
  double reach = 0;  // The most that one term moves if its MW are off by the system's tolerance.
};

class LimitCheck {
 public:
  LimitCheck(const Case& input, const Schedule& schedule, Audit& verdict)
      : input_(input),
        schedule_(schedule),
        verdict_(verdict),
        hours_(input.period_minutes / 60),
        names_{index_names(input.units), index_names(input.renewables), index_names(input.storage),
               index_names(input.lines), index_names(input.links)},
        values_(input.periods) {}

  void run(const Limit& limit) {
    const int length = block_length(limit, input_);
    std::vector<BlockSum> blocks(block_count(limit, input_));
    for (const LimitTerm& term : limit.terms) {
      const int at = names_.at(static_cast<size_t>(term.thing)).at(term.name);
      const std::vector<double>& values = series_of(term, at);
      const double factor = term.quantity == Quantity::energy ? hours_ : 1;
      const double tolerance = tolerance_of(term, at);
      const int lag = term.counts_next ? 1 : 0;
      for (int t = 0; t + lag < input_.periods; ++t) {
        const double weight = factor * weight_at(term, t);
        BlockSum& block = blocks[t / length + lag];
        block.sum += weight * values[t];
        block.gross += std::abs(weight * values[t]);
        block.reach = std::max(block.reach, std::abs(weight) * tolerance);
      }
    }
    std::vector<double>& sums = verdict_.limits.emplace_back(blocks.size());
    for (int b = 0; b < std::ssize(blocks); ++b) {
      sums[b] = Tidy(1e-13 * blocks[b].gross)(blocks[b].sum);
      judge(limit, b, blocks[b], length);
    }
  }

 private:
  void judge(const Limit& limit, int b, const BlockSum& block, int length) {
    const double least = limit.min.empty() ? -no_limit : limit.min[b];
    const double most = limit.max.empty() ? no_limit : limit.max[b];
    const double excess = std::max(least - block.sum, block.sum - most);
    if (excess <= 0) return;
    const double tolerance = block.reach + 1e-8 * block.gross;
    const int first = b * length;
    if (!limit.excess_cost.empty()) {
      const double cost = excess * limit.excess_cost[b];
      if (excess <= 1e-3 * tolerance) {
        verdict_.waived += cost;
        return;
      }
      verdict_.charge(cost);
      if (excess > tolerance)
        verdict_.penalties.push_back(
            {Penalty::Rule::limit, limit.name, "", first + 1, excess, cost});
    } else if (excess > tolerance) {
      const int last = std::min(first + length, input_.periods) - 1;
      verdict_.violations.push_back(
          fmt::format("P{}: the limit {} adds up to {:.10g}, but its {} is {}.",
                      periods_label(input_, first, last).substr(1), limit.name, block.sum,
                      block.sum > most ? "max" : "min", block.sum > most ? most : least));
    }
  }

  // For a quantity of weight 1. Counts are exact.
  double tolerance_of(const LimitTerm& term, int at) const {
    constexpr double of_a_count = 1e-6;
    if (term.quantity == Quantity::on || term.quantity == Quantity::starts) return of_a_count;
    if (term.quantity != Quantity::fuel && term.quantity != Quantity::co2)
      return verdict_.system_tolerance_mw;
    const double mwh = hours_ * verdict_.system_tolerance_mw;
    if (term.thing == Thing::renewable) return mwh * std::abs(input_.renewables[at].co2_per_mwh);
    const Unit& unit = input_.units[at];
    const auto steepest = [&](const UnitMode* mode) {
      const std::vector<FuelPoint>& points = fuel_curve_in(unit, mode);
      double most = 0;
      for (size_t k = 1; k < points.size(); ++k)
        most = std::max(most, std::abs(points[k].fuel_per_h - points[k - 1].fuel_per_h) /
                                  (points[k].mw - points[k - 1].mw));
      return term.quantity == Quantity::fuel
                 ? most
                 : most * co2_per_fuel(unit, mode) + std::abs(unit.co2_per_mwh);
    };
    double most = steepest(nullptr);
    for (const UnitMode& mode : unit.modes) most = std::max(most, steepest(&mode));
    return mwh * most;
  }

  double co2_per_fuel(const Unit& unit, const UnitMode* mode) const {
    const Fuel* fuel = fuel_in_mode(input_, unit, mode);
    return fuel ? fuel->co2_per_fuel : 0;
  }

  const std::vector<double>& co2_of(const LimitTerm& term, int at) {
    if (term.thing == Thing::renewable) {
      for (int t = 0; t < input_.periods; ++t)
        values_[t] = input_.renewables[at].co2_per_mwh * hours_ * schedule_.renewables[at].power[t];
      return values_;
    }
    const Unit& unit = input_.units[at];
    const UnitSchedule& own = schedule_.units[at];
    of_unit({.quantity = Quantity::fuel}, unit, own);
    for (int t = 0; t < input_.periods; ++t)
      values_[t] = co2_per_fuel(unit, mode_in(unit, own, t)) * values_[t] +
                   unit.co2_per_mwh * hours_ * own.power[t];
    return values_;
  }

  const std::vector<double>& reserve_of(const LimitTerm& term, int at) {
    const bool of_unit = term.thing == Thing::unit;
    if (of_unit && has_one_plain_reserve(input_)) return schedule_.units[at].reserve;
    const Table& given = of_unit ? schedule_.units[at].reserves : schedule_.storage[at].reserves;
    std::ranges::fill(values_, 0);
    for (size_t r = 0; r < given.size(); ++r) {
      if (counts(term, input_.reserves[r]))
        std::ranges::transform(values_, given[r], values_.begin(), std::plus());
    }
    return values_;
  }

  // Power stands for energy. It is valid until the next call.
  const std::vector<double>& series_of(const LimitTerm& term, int at) {
    if (term.quantity == Quantity::co2) return co2_of(term, at);
    if (term.quantity == Quantity::reserve) return reserve_of(term, at);
    if (term.thing == Thing::renewable) return schedule_.renewables[at].power;
    if (term.thing == Thing::line) return verdict_.flows[at];
    if (term.thing == Thing::link) return schedule_.links[at];
    if (term.thing == Thing::storage) return of_store(term.quantity, schedule_.storage[at]);
    return of_unit(term, input_.units[at], schedule_.units[at]);
  }

  const std::vector<double>& of_store(Quantity quantity, const StorageSchedule& store) {
    if (quantity == Quantity::level) return store.level;
    if (quantity == Quantity::charge) return store.charge;
    if (quantity == Quantity::discharge) return store.discharge;
    if (quantity == Quantity::spill) {
      std::ranges::fill(values_, 0);
      return store.spill.empty() ? values_ : store.spill;
    }
    std::ranges::transform(store.discharge, store.charge, values_.begin(), std::minus<>());
    return values_;
  }

  const std::vector<double>& of_unit(const LimitTerm& term, const Unit& unit,
                                     const UnitSchedule& own) {
    const Quantity quantity = term.quantity;
    if (quantity == Quantity::power || quantity == Quantity::energy) return own.power;
    const InitialState opening = unit.initial.state;
    bool was_on = opening == InitialState::free ? own.on[0] != 0 : opening == InitialState::on;
    double hours_off = opening == InitialState::free ? no_limit : was_on ? 0 : unit.initial.hours;
    for (int t = 0; t < input_.periods; ++t) {
      const bool on = own.on[t] != 0;
      const bool starts = on && !was_on;
      const UnitMode* mode = mode_in(unit, own, t);
      if (!term.mode.empty() && (!mode || mode->name != term.mode)) {
        values_[t] = 0;
      } else if (quantity == Quantity::curves) {
        values_[t] = on ? 0 : own.power[t];
      } else if (quantity == Quantity::fuel) {
        const StartupCost* tier = starts ? startup_tier(unit, hours_off) : nullptr;
        values_[t] = tier ? tier->fuel : 0;
        if (on)
          values_[t] +=
              hours_ * curve_at(fuel_curve_in(unit, mode), &FuelPoint::fuel_per_h, own.power[t]);
      } else {
        values_[t] = (quantity == Quantity::on ? on : starts) ? 1 : 0;
      }
      hours_off = on ? 0 : hours_off + hours_;
      was_on = on;
    }
    return values_;
  }

  const Case& input_;
  const Schedule& schedule_;
  Audit& verdict_;
  double hours_;
  std::array<NameIndex, 5> names_;  // In the order of Thing.
  std::vector<double> values_;
};

}  // namespace

void check_limits(const Case& input, const Schedule& schedule, Audit& verdict) {
  if (input.limits.empty()) return;
  LimitCheck check(input, schedule, verdict);
  for (const Limit& limit : input.limits) check.run(limit);
}

}  // namespace ucsolve
