#include "support/random_case.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numbers>
#include <string>

namespace ucsolve::testing {
namespace {

std::vector<CostPoint> random_curve(Draw& draw, const Unit& unit) {
  double slope = draw.whole(-2, 35);
  std::vector<CostPoint> curve{{unit.min_mw, draw.whole(0, 300) + slope * unit.min_mw}};
  const int segments = unit.max_mw > unit.min_mw ? draw.whole(1, 3) : 0;
  for (int k = 1; k <= segments; ++k) {
    const double mw = std::lerp(unit.min_mw, unit.max_mw, 1.0 * k / segments);
    curve.push_back({mw, curve.back().cost_per_h + slope * (mw - curve.back().mw)});
    slope += draw.whole(0, 9);
  }
  return curve;
}

}  // namespace

int seeds(int usual) {
  const char* scale = std::getenv("UCSOLVE_TEST_SCALE");
  return scale ? std::max(1, static_cast<int>(usual * std::stod(scale))) : usual;
}

Initial random_initial(Draw& draw, const Unit& unit, double period_h) {
  const double hours = draw.one_of({0, 1, 1, 2, 2.5, 3, 9, 9}) * period_h;
  if (draw.chance(0.25)) return {};
  if (draw.chance(0.4)) return {InitialState::off, hours, 0};
  const double mw = draw.chance(0.06)
                        ? draw.whole(0, 200)
                        : std::lerp(unit.min_mw, unit.max_mw, draw.one_of({0, 0, 0.3, 0.6, 1}));
  return {
      InitialState::on, hours, mw, {}, hours == 3 * period_h ? (unit.max_mw - unit.min_mw) / 5 : 0};
}

Unit random_unit(Draw& draw, double period_h) {
  Unit unit;
  unit.min_mw = draw.one_of({0, 10, 20, 40});
  unit.max_mw =
      unit.min_mw + (unit.min_mw > 0 && draw.chance(0.08) ? 0 : draw.one_of({30, 60, 100}));
  unit.min_up_h = draw.one_of({0, 1, 1, 2, 2.5, 3, 4, 20}) * period_h;
  unit.min_down_h = draw.one_of({0, 1, 1, 2, 3, 20}) * period_h;
  const auto ramp = [&] {
    return draw.chance(0.01) ? 0 : draw.one_of({8, 15, 25, 40, 70, no_limit}) / period_h;
  };
  unit.ramp_up_mw_per_h = ramp();
  unit.ramp_down_mw_per_h = draw.chance(0.4) ? unit.ramp_up_mw_per_h : ramp();
  const auto limit = [&] {
    return draw.chance(0.03) ? unit.min_mw / 2
                             : unit.min_mw + draw.one_of({0, 5, 20, 45, no_limit});
  };
  unit.startup_limit_mw = limit();
  unit.shutdown_limit_mw = limit();
  if (draw.chance(0.2))
    unit.shutdown_limit_with_reserve_mw = unit.shutdown_limit_mw + draw.one_of({10, 500});
  double after_h = draw.whole(0, 2) * period_h;
  double cost = draw.one_of({0, 40, 300});
  for (int tier = draw.whole(0, 3); tier > 0; --tier) {
    unit.startup_cost.push_back({after_h, cost});
    after_h += draw.one_of({1, 1.5, 3}) * period_h;
    cost = draw.chance(0.1) ? cost / 2 : cost + draw.whole(0, 400);
  }
  unit.shutdown_cost = draw.one_of({0, 0, 70});
  unit.must_run = draw.chance(0.05);
  unit.cost = random_curve(draw, unit);
  unit.initial = random_initial(draw, unit, period_h);
  return unit;
}

Case random_case(int seed, int most_kinds, int most_periods) {
  Draw draw(seed);
  Case input{.name = "random",
             .periods = draw.whole(1, most_periods),
             .period_minutes = draw.one_of({60, 60, 30, 20})};
  const double period_h = input.period_minutes / 60;
  double capacity = 0;
  for (int kind = draw.whole(2, most_kinds); kind > 0; --kind) {
    Unit unit = random_unit(draw, period_h);
    for (int copy = draw.whole(1, 3); copy > 0; --copy) {
      unit.name = "g" + std::to_string(input.units.size());
      input.units.push_back(unit);
      capacity += unit.max_mw;
      if (draw.chance(0.4)) unit.initial = random_initial(draw, unit, period_h);
    }
  }
  if (draw.chance(0.7)) {
    input.units.push_back({.name = "peaker",
                           .max_mw = capacity / 2,
                           .cost = {{0, 150}, {capacity / 2, 40 * capacity}}});
  }
  if (draw.chance(0.5)) input.reserves.push_back({"spinning", {}, {}});
  const bool margin = draw.chance(0.3);
  if (draw.chance(0.5)) input.renewables.push_back({"wind", {}, {}});
  double level = draw.real(0.3, 0.6);
  for (int t = 0; t < input.periods; ++t) {
    input.load_mw.push_back(std::round(capacity * level));
    level = std::clamp(level + draw.real(-0.2, 0.2), 0.15, 0.8);
    for (Reserve& reserve : input.reserves)
      reserve.mw.push_back(std::round(capacity * draw.one_of({0, 0.04, 0.12})));
    if (margin) input.capacity_margin.push_back(draw.one_of({0, 0.1, 0.3}));
    for (Renewable& wind : input.renewables) {
      wind.max_mw.push_back(std::round(capacity * draw.real(0, 0.25)));
      wind.min_mw.push_back(wind.max_mw.back() * draw.one_of({0, 0, 0.3}));
    }
  }
  return input;
}

Case lone_unit_case(Draw& draw, int most_periods) {
  const int periods = draw.whole(1, most_periods);
  Case input{.periods = periods,
             .load_mw = Series(periods, 0),
             .reserves = {{"spinning", Series(periods, 1), {}}},
             .units = {random_unit(draw, 1)}};
  input.units[0].name = "lone";
  if (draw.chance(0.4)) vary_unit(draw, input.units[0], periods);
  return input;
}

Prices random_prices(Draw& draw, int periods) {
  Prices prices(periods);
  const double reserve_chance = draw.one_of({0, 0.5, 1});
  double level = draw.real(0, 50);
  for (int t = 0; t < periods; ++t) {
    level = draw.chance(0.35) ? draw.real(-25, 70) : level + draw.real(-5, 5);
    prices.of(Product::energy)[t] = level;
    prices.of(Product::reserve)[t] = draw.chance(reserve_chance) ? draw.real(0, 15) : 0;
    prices.of(Product::on)[t] = draw.chance(0.15) ? draw.real(0, 400) : 0;
  }
  return prices;
}

Case large_case(int seed, int units, int periods) {
  Draw draw(seed);
  Case input{.name = "large", .periods = periods, .reserves = {{"spinning", {}, {}}}};
  double capacity = 0;
  for (int g = 0; g < units; ++g) {
    const double max_mw = draw.whole(40, 400);
    const double min_mw = std::round(max_mw * draw.real(0.25, 0.6));
    const double price = draw.real(15, 45);
    const double ramp = max_mw * draw.one_of({0.2, 0.4, 1});
    const double idle = max_mw * draw.real(2, 5);
    const double hours = draw.whole(1, 6);
    input.units.push_back(
        {.name = "g" + std::to_string(g),
         .min_mw = min_mw,
         .max_mw = max_mw,
         .min_up_h = hours,
         .min_down_h = hours,
         .ramp_up_mw_per_h = ramp,
         .ramp_down_mw_per_h = ramp,
         .startup_limit_mw = min_mw + 5,
         .shutdown_limit_mw = min_mw + 5,
         .startup_cost = {{hours, 10 * max_mw}, {hours + 4, 18 * max_mw}},
         .cost = {{min_mw, idle + price * min_mw}, {max_mw, idle + 1.05 * price * max_mw}}});
    capacity += max_mw;
  }
  for (int t = 0; t < periods; ++t) {
    input.load_mw.push_back(std::round(
        capacity * (0.55 - 0.2 * std::cos(t * std::numbers::pi / 12) + draw.real(0, 0.03))));
    input.reserves[0].mw.push_back(0.05 * input.load_mw.back());
  }
  return input;
}

}  // namespace ucsolve::testing
