#include "solver/model/band_rows.hpp"

#include <algorithm>
#include <cmath>

namespace ucsolve {
namespace {

constexpr double reach_noise_mw = 1e-7;

void add_choice(Model& model, const Plant& plant, const Expr& on, int t, std::int8_t rule,
                BandColumns& columns) {
  std::vector<size_t> open;
  for (size_t b = 0; b < plant.bands.size(); ++b) {
    if (plant.may_be_in(state_of_band(b), t, rule)) open.push_back(b);
  }
  Expr sum;
  for (const size_t b : open) {
    const Bid& bid = plant.bands[b].design.at(t);
    const Expr& is_in = columns.on[b][t] =
        open.size() == 1 ? on : model.named("band", t).integer(0, 1);
    sum += is_in;
    Expr& output = columns.output[b][t] = bid.corner_mw.front() * is_in;
    model.minimise(bid.corner_cost.front() * is_in);
    for (int k = 0; k < bid.segments(); ++k) {
      const double width = bid.corner_mw[k + 1] - bid.corner_mw[k];
      const Expr used = model.named("segment", t).continuous(0, width);
      model.minimise(bid.segment_slope(k) * used);
      model.add(used <= width * is_in);
      output += used;
    }
  }
  if (open.size() != 1) model.named("one_band", t).add(equal(sum, on));
}

// False if no output before a move and after it can keep the ramps, or the limits of a run's ends.
bool is_within_reach(const Plant& plant, int from, int to, int t) {
  if (t == 0 && from != plant.moves.off()) return true;
  const auto any_band = [&](int mode, int period, const auto& test) {
    return std::ranges::any_of(plant.bands, [&](const Plant& band) {
      const Bid& bid = band.design.at(period);
      return band.mode == mode && !bid.corner_mw.empty() && test(band.design, bid);
    });
  };
  if (from == plant.moves.off())
    return any_band(to, t, [&](const Design& design, const Bid& first) {
      return first.corner_mw.front() <= design.start_limit(t) + reach_noise_mw;
    });
  return any_band(from, t - 1, [&](const Design&, const Bid& last) {
    if (to == plant.moves.off())
      return last.corner_mw.front() <= last.shutdown_limit + reach_noise_mw;
    return any_band(to, t, [&](const Design& design, const Bid& next) {
      return next.corner_mw.front() - last.corner_mw.back() <=
                 design.ramp_up_at(t) + reach_noise_mw &&
             last.corner_mw.front() - next.corner_mw.back() <=
                 design.ramp_down_at(t) + reach_noise_mw;
    });
  });
}

bool needs_moves(const Plant& plant) {
  const Moves& moves = plant.moves;
  return std::ranges::max(moves.stay) > 1 ||
         std::ranges::any_of(moves.costs,
                             [](const Series& costs) { return std::ranges::max(costs) > 0; }) ||
         plant.design.start_tiers.back().fuel > 0;
}

void add_moves(Model& model, const Plant& plant, const States& states, BandColumns& columns) {
  const Moves& moves = plant.moves;
  const int off = moves.off();
  std::vector<ExprSeries> entered(off, ExprSeries(states.periods()));
  columns.start = entered;
  // By mode: 1 while it is in it. A start stands for the time off before, and a stop for that
  // after.
  ExprSeries before(off + 1);
  if (moves.initial != none) before[moves.initial] = 1;
  for (int t = 0; t < states.periods(); ++t) {
    ExprSeries now(off + 1);
    for (int mode = 0; mode < off; ++mode) now[mode] = is_in_mode(plant, columns, t, mode);
    now[off] = states.stop[t];
    before[off] = states.start[t];
    if (t > 0 || moves.initial != none) {
      ExprSeries left(off + 1);
      for (int from = 0; from <= off; ++from) {
        for (int to = 0; to <= off && !before[from].is_zero(); ++to) {
          if (from == to || now[to].is_zero() || moves.costs[from][to] == no_limit ||
              !is_within_reach(plant, from, to, t))
            continue;
          const Expr move = model.named("move", t).continuous(0, 1);
          model.minimise(moves.costs[from][to] * move);
          left[from] += move;
          if (to != off) entered[to][t] += move;
          if (from == off) columns.start[to][t] = move;
        }
      }
      model.named("mode_start", t).add(equal(left[off], states.start[t]));
      for (int mode = 0; mode < off; ++mode) {
        model.named("mode_change", t)
            .add(equal(entered[mode][t] - left[mode], now[mode] - before[mode]));
        // A unit that entered a mode within its least stay is still in it.
        model.named("least_stay", t)
            .add(window_sum(entered[mode], t, moves.stay[mode]) <= now[mode]);
      }
    }
    before = std::move(now);
  }
}

}  // namespace

int state_in(const GroupColumns& group, int t, const Values& values) {
  const auto count = static_cast<int>(std::lround(group.states.on[t].value(values)));
  const std::vector<ExprSeries>& bands = group.bands.on;
  if (count == 0 || bands.empty()) return count;
  const auto nearest = std::ranges::max_element(
      bands, {}, [&](const ExprSeries& on) { return on[t].value(values); });
  return state_of_band(nearest - bands.begin());
}

BandColumns add_bands(Model& model, const Plant& plant, const States& states,
                      const Commitment& rule) {
  BandColumns columns{std::vector(plant.bands.size(), ExprSeries(states.periods()))};
  columns.output = columns.on;
  for (int t = 0; t < states.periods(); ++t) {
    if (!states.on[t].is_zero())
      add_choice(model, plant, states.on[t], t, rule.empty() ? undecided : rule[t], columns);
  }
  if (needs_moves(plant)) add_moves(model, plant, states, columns);
  return columns;
}

void add_band_limits(Model& model, const Plant& plant, GroupColumns& group) {
  const Design& design = plant.design;
  const States& states = group.states;
  Supply& supply = group.supply;
  for (int t = 0; t < states.periods(); ++t) {
    if (states.on[t].is_zero()) continue;
    const auto of_band = [&](const auto& figure) { return by_band(plant, group.bands, t, figure); };
    supply.firm[t] = of_band([&](const Plant& band) { return band.design.at(t).max_mw; });
    if (supply.available[t].terms.size() > supply.output[t].terms.size())
      model.named("max_output", t).add(supply.available[t] <= supply.firm[t]);
    if (t == 0 && plant.history.state == InitialState::on) {
      model.named("ramp_up", 0).add(supply.available[0] <= of_band([](const Plant& band) {
                                      return band.history.first_high;
                                    }));
      model.named("ramp_down", 0).add(supply.output[0] >= of_band([](const Plant& band) {
                                        return band.history.first_low;
                                      }));
    }
    if (t == 0 || states.on[t - 1].is_zero()) continue;
    double least_up = no_limit;
    double least_down = no_limit;
    for (const Plant& band : plant.bands) {
      least_up = std::min(least_up, band.design.ramp_up_at(t));
      least_down = std::min(least_down, band.design.ramp_down_at(t));
    }
    if (least_up < design.ramp_up_at(t))
      model.named("ramp_up", t)
          .add(supply.available[t] - supply.output[t - 1] <=
               of_band([&](const Plant& band) { return band.design.ramp_up_at(t); }) +
                   (design.start_limit(t) - least_up) * states.start[t]);
    if (least_down < design.ramp_down_at(t)) {
      const Bid& last = design.at(t - 1);
      const bool with_reserve = design.reserve_uses_ramp_down;
      model.named("ramp_down", t)
          .add((with_reserve ? supply.available : supply.output)[t - 1] - supply.output[t] <=
               of_band([&](const Plant& band) { return band.design.ramp_down_at(t); }) +
                   (with_reserve ? last.shutdown_reserve_limit : last.shutdown_limit) *
                       states.stop[t]);
    }
  }
}

}  // namespace ucsolve
