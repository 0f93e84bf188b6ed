#include "solver/model/products.hpp"

#include <algorithm>
#include <map>

#include "solver/model/band_rows.hpp"

namespace ucsolve {
namespace {

class ProductRows {
 public:
  ProductRows(Model& model, const Problem& problem, const GroupColumns& group)
      : model_(model),
        problem_(problem),
        group_(group),
        states_(group.states),
        plant_(problem.plants[group.members.front()]),
        design_(plant_.design) {}

  Expr curve(int t) const {
    Expr mw;
    for (int k = 0; k < std::ssize(design_.startup_curve) && t + k + 1 < problem_.periods; ++k)
      mw.add(design_.startup_curve[k], states_.start[t + k + 1]);
    for (int k = 0; k < std::ssize(design_.shutdown_curve) && k <= t; ++k)
      mw.add(design_.shutdown_curve[k], states_.stop[t - k]);
    return mw;
  }

  void add_reserves(Room from, int t, std::vector<ExprSeries>& given) {
    std::vector<const Offer*> offers;
    for (const Offer& offer : design_.offers_of(from)) {
      if (problem_.is_wanted(offer.reserve, t)) offers.push_back(&offer);
    }
    if (offers.empty()) return;
    if (from != Room::offline && !plant_.bands.empty())
      return add_band_reserves(from, offers, t, given);
    const Bid& bid = design_.at(t);
    const Supply& supply = group_.supply;
    const Expr units = from == Room::offline ? free_to_start(t) : states_.on[t];
    const double most = from == Room::offline ? design_.offline_mw[t] : bid.range();
    const Expr room = from == Room::up     ? supply.available[t] - supply.output[t]
                      : from == Room::down ? supply.output[t] - bid.min_mw * units
                                           : most * units;
    double caps = 0;
    for (const Offer* offer : offers) caps += offer->max_mw;
    Expr sum;
    for (const Offer* offer : offers) {
      Expr& mw = given[design_.index_of(*offer)][t];
      const double cap = std::min(offer->max_mw, most);
      // A free reserve that has no rival for its room takes all that it can, and needs no column.
      const bool is_free = offer->cost == 0 && !design_.counts(Product::reserve);
      if (is_free && from == Room::offline && (offers.size() == 1 || caps <= most)) {
        mw = cap * units;
      } else if (is_free && offers.size() == 1 && cap == most) {
        mw = room;
        return;
      } else {
        mw =
            model_.named("reserve_given", t).continuous(0, cap * std::max(0.0, model_.most(units)));
        model_.minimise(offer->cost * mw);
        if (cap < most) model_.named("reserve_cap", t).add(mw <= cap * units);
      }
      sum += mw;
    }
    model_.named("reserve_room", t).add(sum <= room);
  }

  Expr add_fuel(int t) {
    const Expr running =
        add_running_fuel(model_.named("fuel", t), design_, group_.supply.output[t], states_.on[t]);
    return running + add_start_fuel(t, {states_.start[t]}).front();
  }

  // By mode. A start pays for its fuel here, at the price of its mode's.
  ExprSeries add_mode_fuel(int t) {
    const Moves& moves = plant_.moves;
    const BandColumns& columns = group_.bands;
    ExprSeries fuel(moves.modes());
    for (size_t mode = 0; mode < columns.start.size(); ++mode) fuel[mode] = columns.start[mode][t];
    fuel = add_start_fuel(t, fuel);
    for (int mode = 0; mode < moves.modes(); ++mode)
      model_.minimise(in_period(moves.fuel_charge[mode], t) * fuel[mode]);
    for (size_t b = 0; b < plant_.bands.size() && design_.counts(Product::fuel); ++b) {
      const Plant& band = plant_.bands[b];
      fuel[band.mode] += add_running_fuel(model_.named("fuel", t), band.design,
                                          columns.output[b][t], columns.on[b][t]);
    }
    return fuel;
  }

 private:
  // A column for each price that the bands ask.
  void add_band_reserves(Room from, const std::vector<const Offer*>& offers, int t,
                         std::vector<ExprSeries>& given) {
    const Supply& supply = group_.supply;
    Expr sum;
    for (const Offer* offer : offers) {
      const int index = design_.index_of(*offer);
      std::map<double, Expr> caps;
      for (size_t b = 0; b < plant_.bands.size(); ++b) {
        const Design& band = plant_.bands[b].design;
        caps[band.offers[index].cost].add(std::min(band.offers[index].max_mw, band.at(t).range()),
                                          group_.bands.on[b][t]);
      }
      for (const auto& [cost, cap] : caps) {
        const Expr mw = model_.named("reserve_given", t)
                            .continuous(0, std::min(design_.range(), model_.most(cap)));
        model_.minimise(cost * mw);
        model_.named("reserve_cap", t).add(mw <= cap);
        given[index][t] += mw;
        sum += mw;
      }
    }
    const Expr least = by_band(plant_, group_.bands, t,
                               [&](const Plant& band) { return band.design.at(t).min_mw; });
    model_.named("reserve_room", t)
        .add(sum <= (from == Room::up ? supply.available[t] - supply.output[t]
                                      : supply.output[t] - least));
  }

  // The fuel of the starts in period t, split as they are.
  ExprSeries add_start_fuel(int t, const ExprSeries& starts) {
    const std::vector<StartTier>& tiers = design_.start_tiers;
    const double most_more = tiers.back().fuel - tiers.front().fuel;
    ExprSeries fuel;
    Expr all_more;
    for (const Expr& start : starts) {
      const Expr more =
          model_.named("startup_fuel", t).continuous(0, start.is_zero() ? 0 : most_more * size());
      if (starts.size() > 1) model_.add(more <= most_more * start);
      fuel.push_back(tiers.front().fuel * start + more);
      all_more += more;
    }
    for (size_t k = 1; k < tiers.size() && !all_more.is_zero(); ++k)
      model_.add(all_more >= (tiers[k].fuel - tiers.front().fuel) *
                                 (states_.start[t] - warmer_than(tiers[k], t)));
    return fuel;
  }

  double size() const { return static_cast<double>(group_.members.size()); }

  Expr free_to_start(int t) const {
    Expr count = size() - states_.on[t] - window_sum(states_.stop, t, design_.rest);
    for (const int member : group_.members)
      count -= t < problem_.plants[member].resting_periods() ? 1 : 0;
    return count;
  }

  // At least as many as could start in period t before the tier applies.
  Expr warmer_than(const StartTier& tier, int t) const {
    Expr count;
    for (int stop = t - design_.min_down; stop >= 0 && t - stop < tier.periods_off; --stop)
      count += states_.stop[stop];
    for (const int member : group_.members) {
      const History& history = problem_.plants[member].history;
      count +=
          history.state == InitialState::off && history.periods_off + t < tier.periods_off ? 1 : 0;
    }
    return count;
  }

  Model& model_;
  const Problem& problem_;
  const GroupColumns& group_;
  const States& states_;
  const Plant& plant_;
  const Design& design_;
};

}  // namespace

Expr GroupProducts::amount(const GroupColumns& group, const Entry& entry, int t) const {
  if (entry.mode != none)
    return (entry.product == Product::on ? on_by_mode : fuel_by_mode)[t][entry.mode];
  switch (entry.product) {
    case Product::curve:
      return group.supply.curve.empty() ? Expr() : group.supply.curve[t];
    case Product::reserve:
      return reserve[entry.offer][t];
    case Product::on:
      return group.states.on[t];
    case Product::start:
      return group.states.start[t];
    case Product::fuel:
      return fuel[t];
    default:
      return group.supply.energy(t);
  }
}

Expr add_running_fuel(Model& model, const Design& design, const Expr& output, const Expr& on) {
  const CostCurve& curve = design.fuel;
  const auto line = [&](int k) {
    return curve.segment_slope(k) * (output - curve.corner_mw[k] * on) + curve.corner_cost[k] * on;
  };
  if (curve.segments() == 1 || on.is_zero()) return line(0);
  const auto [least, most] = std::ranges::minmax(curve.corner_cost);
  Expr fuel =
      model.continuous(std::min(0.0, least) * model.most(on), std::max(0.0, most) * model.most(on));
  for (int k = 0; k < curve.segments(); ++k) model.add(fuel >= line(k));
  return fuel;
}

GroupProducts add_products(Model& model, const Problem& problem, GroupColumns& group) {
  const Plant& plant = problem.plants[group.members.front()];
  const Design& design = plant.design;
  model.own({"unit", group.members.front()});
  ProductRows rows(model, problem, group);
  GroupProducts products{std::vector(design.offers.size(), ExprSeries(problem.periods))};
  for (int t = 0; t < problem.periods; ++t) {
    if (design.has_curves()) group.supply.curve.push_back(rows.curve(t));
    for (const Room room : {Room::up, Room::down, Room::offline})
      rows.add_reserves(room, t, products.reserve);
    if (plant.bands.empty()) {
      if (design.counts(Product::fuel)) products.fuel.push_back(rows.add_fuel(t));
      continue;
    }
    const ExprSeries& fuel = products.fuel_by_mode.emplace_back(rows.add_mode_fuel(t));
    products.fuel.push_back(window_sum(fuel, plant.moves.modes() - 1, plant.moves.modes()));
    ExprSeries& on = products.on_by_mode.emplace_back();
    for (int mode = 0; mode < plant.moves.modes() && !design.terms.empty(); ++mode)
      on.push_back(is_in_mode(plant, group.bands, t, mode));
  }
  return products;
}

}  // namespace ucsolve
