#include "solver/diagnosis/period_screen.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "data/case/clock.hpp"
#include "data/case/layout.hpp"
#include "data/case/nesting.hpp"
#include "data/case/unit_facts.hpp"
#include "data/case/wording.hpp"
#include "solver/diagnosis/rule_words.hpp"
#include "solver/diagnosis/screen.hpp"

namespace ucsolve {
namespace {

// What an island, or the whole system, has in one period.
struct Area {
  double load = 0;
  double least = 0;  // Of the units.
  double most = 0;
  double least_minimum = 0;  // The min_mw of the units that must be on.
  double other_least = 0;
  double other_most = 0;
  double store_span = 0;  // From full charge to full discharge, of the stores that offer reserve.

  // What can be held while on, beside the load.
  double room(ReserveDirection direction) const {
    if (direction == ReserveDirection::up)
      return most + std::min(store_span - least, other_most - load);
    return std::min(most + store_span, load - other_least) - least_minimum;
  }
};

// The most that a unit or a store offers toward a reserve.
struct Offered {
  double online = 0;
  double offline = 0;

  // False if there is no offer.
  bool add(const std::vector<ReserveOffer>& offers, const Reserve& reserve) {
    const auto offer = std::ranges::find(offers, reserve.name, &ReserveOffer::name);
    if (offer == offers.end()) return false;
    online += offer->max_mw;
    offline += offer->offline_mw;
    return true;
  }
};

class PeriodScreen {
 public:
  PeriodScreen(const Case& input, const std::vector<UnitStory>& units, double tolerance)
      : input_(input),
        units_(units),
        tolerance_(tolerance),
        layout_(input),
        loads_(bus_loads(input)),
        unit_islands_(islands_of(input.units)),
        renewable_islands_(islands_of(input.renewables)),
        flexible_islands_(islands_of(input.flexible_loads)),
        store_islands_(islands_of(input.storage)) {
    unit_offers_.assign(input.reserves.size(), std::vector<Offered>(input.units.size()));
    store_offers_.assign(input.reserves.size(), std::vector<Offered>(input.storage.size()));
    const std::vector<std::vector<int>> reached = reserves_reached(input);
    for (size_t r = 0; r < reached.size(); ++r) {
      for (const int met : reached[r]) add_offers(input.reserves[r], met);
    }
  }

  std::vector<Reason> run() {
    for (t_ = 0; t_ < input_.periods && reasons_.size() < most_reasons; ++t_) {
      add_up();
      const size_t before = reasons_.size();
      for (int island = 0; island < layout_.islands() && reasons_.size() < most_reasons; ++island)
        balance(island);
      if (reasons_.size() == before) balance(everywhere);
      if (reasons_.size() == before) reserves(ReserveDirection::up);
      if (reasons_.size() == before) reserves(ReserveDirection::down);
      if (reasons_.size() == before) margin();
    }
    return std::move(reasons_);
  }

 private:
  static constexpr int everywhere = -1;

  // Counts what is offered to a reserve toward one that it helps to meet.
  void add_offers(const Reserve& reserve, int met) {
    for (size_t g = 0; g < input_.units.size(); ++g) {
      const Unit& unit = input_.units[g];
      Offered own;
      if (!own.add(unit.reserve_offers, reserve) && may_give(unit, reserve)) own.online = no_limit;
      for (const UnitMode& mode : unit.modes) {
        Offered in_mode;
        in_mode.add(mode.reserve_offers, reserve);
        own.online = std::max(own.online, in_mode.online);
      }
      unit_offers_[met][g].online += own.online;
      unit_offers_[met][g].offline += own.offline;
    }
    for (size_t s = 0; s < input_.storage.size(); ++s)
      store_offers_[met][s].add(input_.storage[s].reserve_offers, reserve);
  }

  int island_of(const std::string& bus) const { return layout_.island_of[layout_.bus(bus)]; }

  template <class Placed>
  std::vector<int> islands_of(const std::vector<Placed>& things) const {
    std::vector<int> islands(things.size());
    std::ranges::transform(things, islands.begin(),
                           [&](const Placed& thing) { return island_of(thing.bus); });
    return islands;
  }

  // What an island gets of a flow; or, for `none`, what all of them get.
  double gain(const Link& link, int island, double leaving, double arriving) const {
    double sum = 0;
    for (const auto& [bus, mw] : link_injections(link, t_, leaving, arriving))
      sum += island == none || island_of(*bus) == island ? mw : 0;
    return sum;
  }

  void add_flow(Area& area, const Link& link, int island) const {
    const int sent = t_ - delay_of(link, input_);
    std::vector<double> gains;
    for (const double leaving : corner_flows(link, t_)) {
      for (const double arriving : sent == t_ ? std::vector{leaving} : corner_flows(link, sent))
        gains.push_back(gain(link, island, leaving, arriving));
    }
    area.other_least += std::ranges::min(gains);
    area.other_most += std::ranges::max(gains);
  }

  static std::vector<double> corner_flows(const Link& link, int t) {
    if (t < 0) return {flow_in(link, {}, t)};
    const double least = link.min_mw.empty() ? 0 : link.min_mw[t];
    return {least, std::clamp(0.0, least, link.max_mw[t]), link.max_mw[t]};
  }

  void add(int island, double Area::*field, double mw) {
    islands_[island].*field += mw;
    whole_.*field += mw;
  }
  void add_other(int island, double least, double most) {
    add(island, &Area::other_least, least);
    add(island, &Area::other_most, most);
  }

  void add_up() {
    islands_.assign(layout_.islands(), {});
    whole_ = {};
    for (int bus = 0; bus < layout_.buses(); ++bus) {
      add(layout_.island_of[bus], &Area::load, loads_[bus][t_]);
      add_other(layout_.island_of[bus], input_.surplus_cost_per_mwh.empty() ? 0 : -no_limit,
                input_.shortage_cost_per_mwh.empty() ? 0 : std::max(0.0, loads_[bus][t_]));
    }
    for (size_t k = 0; k < input_.renewables.size(); ++k)
      add_other(renewable_islands_[k], input_.renewables[k].min_mw[t_],
                input_.renewables[k].max_mw[t_]);
    for (size_t k = 0; k < input_.flexible_loads.size(); ++k)
      add_other(flexible_islands_[k], -input_.flexible_loads[k].max_mw[t_], 0);
    for (size_t s = 0; s < input_.storage.size(); ++s) {
      const StoragePeriod& period = input_.storage[s].by_period[t_];
      add_other(store_islands_[s], -period.max_charge_mw, period.max_discharge_mw);
      if (!input_.storage[s].reserve_offers.empty())
        add(store_islands_[s], &Area::store_span, period.max_charge_mw + period.max_discharge_mw);
    }
    for (size_t g = 0; g < units_.size(); ++g) {
      const Reach& reach = units_[g].reach();
      add(unit_islands_[g], &Area::least, reach.least[t_]);
      add(unit_islands_[g], &Area::most, most_output(input_.units[g], reach, t_));
      if (!reach.may_be_off[t_])
        add(unit_islands_[g], &Area::least_minimum, units_[g].bid(t_).min_mw);
    }
    for (const Link& link : input_.links) {
      std::set<int> reached;
      for (const auto& [bus, mw] : link_injections(link, t_, 0, 0)) reached.insert(island_of(*bus));
      for (const int island : reached) add_flow(islands_[island], link, island);
      add_flow(whole_, link, none);
    }
  }

  // With the units of the island that are behind it: those held on, or else those held back.
  Reason& tell(const char* rule, const std::string& where, double mw, const std::string& text,
               int island, bool too_much = false) {
    Reason reason{fmt::format("In {}, {}.", period_label(input_, t_), text), rule, where, t_ + 1,
                  mw};
    std::vector<std::pair<double, std::string>> details;
    for (size_t g = 0; g < units_.size(); ++g) {
      const Reach& reach = units_[g].reach();
      if (island != everywhere && unit_islands_[g] != island) continue;
      const bool counts_whole = reason.rule == "capacity_margin" && reach.may_be_on[t_];
      const double held = too_much       ? reach.least[t_]
                          : counts_whole ? 0
                                         : units_[g].bid(t_).max_mw - reach.most[t_];
      if (held > tolerance_)
        details.emplace_back(held,
                             too_much ? units_[g].why_running(t_) : units_[g].why_limited(t_));
    }
    for (size_t k = 0; k < input_.renewables.size() && reason.rule == "load"; ++k) {
      const Renewable& source = input_.renewables[k];
      if (source.max_mw[t_] < 0 && (island == everywhere || renewable_islands_[k] == island))
        details.emplace_back(-source.max_mw[t_], forced_intake_line(source, -source.max_mw[t_]));
    }
    reason.text += detail_lines(std::move(details));
    if (reason.rule == "reserve") reason.text += store_reserve_line(input_);
    return reasons_.emplace_back(std::move(reason));
  }

  // Names the links that could bring no more to the island, or with a sign of -1 take no more from
  // it. They are the cause if the system as a whole could balance.
  void tell_links(Reason& reason, int island, double sign) const {
    std::vector<std::pair<double, std::string>> details;
    std::string name;
    for (const Link& link : input_.links) {
      const double gain = sign * this->gain(link, island, 1, 1);
      if (gain == 0) continue;
      details.emplace_back(std::abs(link.max_mw[t_]), link_bound_line(link, t_, gain > 0));
      name = details.size() == 1 ? link.name : "";
    }
    if (!details.empty() && balances(whole_)) {
      reason.rule = "link";
      reason.where = name;
    }
    reason.text += detail_lines(std::move(details));
  }

  bool balances(const Area& area) const {
    return area.load <= area.most + area.other_most + tolerance_ &&
           area.load >= area.least + area.other_least - tolerance_;
  }

  void balance(int island) {
    const Area& area = island == everywhere ? whole_ : islands_[island];
    const double most = area.most + area.other_most;
    const double least = area.least + area.other_least;
    if (balances(area)) return;
    const std::string bus = island != everywhere && layout_.islands() > 1
                                ? input_.buses[layout_.reference[island]].name
                                : "";
    const std::string load =
        fmt::format("the load{} is {}", bus.empty() ? "" : " on the island of bus " + bus,
                    megawatts(area.load));
    Reason& reason =
        area.load > most
            ? tell("load", bus, area.load - most,
                   fmt::format("{}, but at most {} can be supplied", load, megawatts(most)), island)
            : tell("surplus", bus, least - area.load,
                   fmt::format("{}, but at least {} must be produced", load, megawatts(least)),
                   island, true);
    tell_links(reason, island, area.load > most ? 1 : -1);
  }

  double offline(size_t g, double offered) const {
    return units_[g].reach().may_be_off[t_] ? std::min(offered, units_[g].bid(t_).max_mw) : 0;
  }

  // What can be held beside the load, whoever may give what.
  double room(ReserveDirection direction) const {
    double by_islands = 0;
    for (const Area& island : islands_) by_islands += island.room(direction);
    double mw = std::min(by_islands, whole_.room(direction));
    for (size_t g = 0; g < units_.size() && direction == ReserveDirection::up; ++g) {
      double offered = 0;
      for (const ReserveOffer& offer : input_.units[g].reserve_offers) offered += offer.offline_mw;
      mw += offline(g, offered);
    }
    return mw;
  }

  // What those that may give a reserve can hold, whatever the load.
  double offered(size_t r) const {
    double mw = 0;
    for (size_t g = 0; g < units_.size(); ++g) {
      const double range = units_[g].reach().most[t_] - units_[g].bid(t_).min_mw;
      mw += std::max(std::min(unit_offers_[r][g].online, range),
                     offline(g, unit_offers_[r][g].offline));
    }
    for (size_t s = 0; s < input_.storage.size(); ++s) {
      const StoragePeriod& period = input_.storage[s].by_period[t_];
      mw += std::min(store_offers_[r][s].online, period.max_charge_mw + period.max_discharge_mw);
    }
    return mw;
  }

  // The offers that keep a unit from giving a reserve all its range.
  std::string offer_lines(size_t r) const {
    std::vector<std::pair<double, std::string>> details;
    for (size_t g = 0; g < units_.size(); ++g) {
      const Offered& offer = unit_offers_[r][g];
      const bool may_be_on = units_[g].reach().may_be_on[t_];
      const bool is_capped = may_be_on && offer.online > 0 &&
                             offer.online < units_[g].reach().most[t_] - units_[g].bid(t_).min_mw;
      if (is_capped || (!may_be_on && offer.offline > 0))
        details.emplace_back(
            units_[g].bid(t_).max_mw,
            fmt::format("{} {}.", input_.units[g].name,
                        may_be_on && !input_.units[g].modes.empty()
                            ? fmt::format("offers at most {:g} MW in any mode", offer.online)
                            : offer_words(input_.units[g].reserve_offers)));
    }
    return detail_lines(std::move(details));
  }

  void reserves(ReserveDirection direction) {
    const bool is_down = direction == ReserveDirection::down;
    const double most = room(direction);
    const char* holders = whole_.store_span > 0 ? "the units and stores" : "the units";
    const char* way = is_down ? " downwards" : "";
    double total = 0;
    bool is_nested = false;
    for (size_t r = 0; r < input_.reserves.size(); ++r) {
      const Reserve& reserve = input_.reserves[r];
      if (reserve.direction != direction) continue;
      is_nested = is_nested || !reserve.counts_toward.empty();
      if (reserve.shortfall_cost_per_mwh || reserve.mw[t_] <= 0) continue;
      total += reserve.mw[t_];
      const double own = offered(r);
      if (std::min(own, most) >= reserve.mw[t_] - tolerance_) continue;
      const std::string limit =
          own < most
              ? fmt::format("{} that may give it can hold at most {}", holders, megawatts(own))
              : fmt::format("beside the load of {} {} can hold at most {}", megawatts(whole_.load),
                            holders, megawatts(most));
      tell("reserve", reserve.name, reserve.mw[t_] - std::min(own, most),
           fmt::format("the reserve {} asks for {}{}, but {}", reserve.name,
                       megawatts(reserve.mw[t_]), way, limit),
           everywhere, is_down && own >= most)
          .text += own < most ? offer_lines(r) : "";
      return;
    }
    if (total > 0 && !is_nested && most < total - tolerance_)
      tell("reserve", "", total - most,
           fmt::format("the reserves ask for {}{}, but beside the load {} can hold at most {}",
                       megawatts(total), way, holders, megawatts(most)),
           everywhere, is_down);
  }

  void margin() {
    if (input_.capacity_margin.empty()) return;
    const double needed = (1 + input_.capacity_margin[t_]) * whole_.load;
    double online = 0;
    for (const UnitStory& unit : units_)
      online += unit.reach().may_be_on[t_] ? unit.bid(t_).max_mw : 0;
    if (online < needed - tolerance_)
      tell("capacity_margin", "", needed - online,
           fmt::format("capacity_margin asks for {} online, but at most {} can be",
                       megawatts(needed), megawatts(online)),
           everywhere);
  }

  const Case& input_;
  const std::vector<UnitStory>& units_;
  double tolerance_;
  Layout layout_;
  Table loads_;
  std::vector<int> unit_islands_, renewable_islands_, flexible_islands_, store_islands_;
  std::vector<std::vector<Offered>> unit_offers_, store_offers_;  // By reserve.
  int t_ = 0;
  std::vector<Area> islands_;
  Area whole_;
  std::vector<Reason> reasons_;
};

}  // namespace

std::vector<Reason> period_reasons(const Case& input, const std::vector<UnitStory>& units,
                                   double tolerance_mw) {
  return PeriodScreen(input, units, tolerance_mw).run();
}

}  // namespace ucsolve
