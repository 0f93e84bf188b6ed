// A store's reserves. They need room both in its rate and in its level, which its dynamic program
// cannot weigh at once. So they are columns of the system, and those two rules are priced.
#include <algorithm>

#include "system/system.hpp"

namespace ucsolve {
namespace {

void add_room(System& system, int s, int t, Room room) {
  const Store& store = system.problem().stores[s];
  const StoragePeriod& limits = store.data.by_period[t];
  const bool is_up = room == Room::up;
  const double swing = limits.max_charge_mw + limits.max_discharge_mw;
  const Owner owner{"storage", s};
  Expr mw;
  Expr mwh;
  for (const Offer& offer : store.offers_of(room)) {
    if (!system.problem().is_wanted(offer.reserve, t)) continue;
    const Expr given = system.stored_reserve[s][store.index_of(offer)][t] = system.add_column(
        {"stored_reserve", t, owner}, offer.cost, 0, std::min(offer.max_mw, swing + 1));
    system.each_requirement(offer.reserve, t, [&](int row) { system.rows[row] += given; });
    const double mwh_a_mw = system.problem().reserves[offer.reserve].duration_h *
                            (is_up ? 1 / limits.discharge_efficiency : limits.charge_efficiency);
    mw -= given;
    mwh.add(-mwh_a_mw, given);
  }
  const double sign = is_up ? 1 : -1;
  const auto add_row = [&](const char* kind, Expr body, double lower, Product product,
                           double factor) {
    if (body.is_zero()) return;
    const int row = system.add_row({kind, t, owner}, std::move(body), lower);
    system.row_mw[row] = swing;
    system.add_store_entry(s, t, {row, product, factor});
  };
  add_row("reserve_rate", mw, is_up ? -limits.max_discharge_mw : -limits.max_charge_mw,
          Product::energy, -sign);
  add_row("reserve_level", mwh,
          is_up ? limits.min_level_mwh - limits.reserve_below_min_mwh
                : -limits.max_level_mwh - limits.reserve_above_max_mwh,
          Product::level, sign);
}

}  // namespace

std::unique_ptr<Rule> store_reserves_rule(System& system) {
  const Problem& problem = system.problem();
  for (int s = 0; s < std::ssize(problem.stores); ++s) {
    const size_t offers = problem.stores[s].offers.size();
    system.stored_reserve.emplace_back(offers, std::vector<Expr>(offers > 0 ? problem.periods : 0));
    for (int t = 0; t < problem.periods && offers > 0; ++t) {
      for (const Room room : {Room::up, Room::down}) add_room(system, s, t, room);
    }
  }
  return std::make_unique<Rule>();
}

}  // namespace ucsolve
