#include "diagnosis/screen.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/clock.hpp"
#include "case/layout.hpp"
#include "case/wording.hpp"
#include "decomposition/pricer.hpp"
#include "diagnosis/reach.hpp"
#include "diagnosis/rule_words.hpp"

namespace ucsolve {
namespace {

double screen_tolerance_mw(const Case& input) {
  const double size = typical_mw(input);
  return std::max(std::min(1e-5, 1e-7 * size), 1e-10 * size);
}

// The first period through which the plant has no trajectory.
int first_impossible_period(const Plant& plant, int periods, Pricer& pricer) {
  int low = 0;
  for (int high = periods - 1; low < high;) {
    const int middle = (low + high) / 2;
    if (pricer.solve(plant, Prices(middle + 1)) == no_limit) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

// The levels that a store can reach, if every rate between 0 and its most were allowed.
std::optional<Reason> storage_reason(const Case& input, const Storage& store, double tolerance) {
  const double hours = input.period_minutes / 60;
  double low = store.initial_level_mwh;
  double high = low;
  for (int t = 0; t < std::ssize(store.by_period); ++t) {
    const StoragePeriod& limits = store.by_period[t];
    low = (1 - limits.loss_per_period) * low -
          hours * limits.max_discharge_mw / limits.discharge_efficiency;
    high = (1 - limits.loss_per_period) * high +
           hours * limits.max_charge_mw * limits.charge_efficiency;
    const bool too_low = high < limits.min_level_mwh - tolerance;
    if (too_low || low > limits.max_level_mwh + tolerance) {
      return Reason{
          fmt::format("In {}, {} must hold at {} {:g} MWh, but at its full rate it can only "
                      "reach {:g} MWh by then.",
                      period_label(input, t), store.name, too_low ? "least" : "most",
                      too_low ? limits.min_level_mwh : limits.max_level_mwh, too_low ? high : low),
          "storage", store.name, t + 1, 0};
    }
    low = std::max(low, limits.min_level_mwh);
    high = std::min(high, limits.max_level_mwh);
  }
  return {};
}

class PeriodScreen {
 public:
  PeriodScreen(const Case& input, const Problem& problem, const std::vector<UnitStory>& units,
               double tolerance)
      : input_(input),
        problem_(problem),
        units_(units),
        tolerance_(tolerance),
        islands_(problem.periods, std::vector<Island>(problem.islands)) {
    const auto island = [&](int t, int site) -> Island& {
      return islands_[t][problem.island_of_site[site]];
    };
    for (const Source& source : problem.sources) {
      island(source.period, source.site).other_least += source.low;
      island(source.period, source.site).other_most += source.high;
    }
    for (int t = 0; t < problem.periods; ++t) {
      for (int site = 0; site < problem.sites(); ++site)
        island(t, site).load += problem.load[site][t];
      for (const Store& store : problem.stores) {
        island(t, store.site).other_least -= store.data.by_period[t].max_charge_mw;
        island(t, store.site).other_most += store.data.by_period[t].max_discharge_mw;
      }
      for (int g = 0; g < problem.size(); ++g) {
        island(t, problem.plants[g].design.site).least += units[g].reach().least[t];
        island(t, problem.plants[g].design.site).most += units[g].reach().most[t];
      }
    }
  }

  void run(std::vector<Reason>& reasons) {
    for (t_ = 0; t_ < problem_.periods && reasons.size() < most_reasons; ++t_) {
      const size_t before = reasons.size();
      for (int island = 0; island < problem_.islands && reasons.size() < most_reasons; ++island)
        balance(island, reasons);
      if (reasons.size() == before) reserves(reasons);
      if (reasons.size() == before) margin(reasons);
    }
  }

 private:
  struct Island {
    double load = 0;
    double least = 0;  // Of the units.
    double most = 0;
    double other_least = 0;
    double other_most = 0;
  };
  static constexpr int everywhere = -1;

  // With the units of the island that are behind it: those held on for a surplus, else those held
  // back.
  Reason told(const char* rule, const std::string& where, double mw, const std::string& text,
              int island) const {
    Reason reason{fmt::format("In {}, {}.", period_label(input_, t_), text), rule, where, t_ + 1,
                  mw};
    std::vector<std::pair<double, std::string>> details;
    for (int g = 0; g < problem_.size(); ++g) {
      const Design& design = problem_.plants[g].design;
      const Reach& reach = units_[g].reach();
      if (island != everywhere && problem_.island_of_site[design.site] != island) continue;
      const bool is_surplus = reason.rule == "surplus";
      const bool counts_whole = reason.rule == "capacity_margin" && reach.may_be_on[t_];
      const double held = is_surplus     ? reach.least[t_]
                          : counts_whole ? 0
                                         : design.at(t_).max_mw - reach.most[t_];
      if (held > tolerance_)
        details.emplace_back(held,
                             is_surplus ? units_[g].why_running(t_) : units_[g].why_limited(t_));
    }
    reason.text += detail_lines(std::move(details));
    if (reason.rule == "reserve") reason.text += store_reserve_line(input_);
    return reason;
  }

  void balance(int index, std::vector<Reason>& reasons) const {
    const Island& island = islands_[t_][index];
    const double most = island.most + island.other_most;
    const double least = island.least + island.other_least;
    if (island.load <= most + tolerance_ && island.load >= least - tolerance_) return;
    const std::string bus =
        problem_.islands > 1 ? input_.buses[Layout(input_).reference[index]].name : "";
    const std::string load =
        fmt::format("the load{} is {}", bus.empty() ? "" : " on the island of bus " + bus,
                    megawatts(island.load));
    reasons.push_back(
        island.load > most
            ? told("load", bus, island.load - most,
                   fmt::format("{}, but at most {} can be supplied", load, megawatts(most)), index)
            : told("surplus", bus, least - island.load,
                   fmt::format("{}, but at least {} must be produced", load, megawatts(least)),
                   index));
  }

  void reserves(std::vector<Reason>& reasons) const {
    double room = 0;
    for (const Island& island : islands_[t_])
      room += island.most - std::max(island.least, island.load - island.other_most);
    double total = 0;
    for (const Reserve& reserve : input_.reserves) {
      if (reserve.shortfall_cost_per_mwh || reserve.mw[t_] <= 0) continue;
      total += reserve.mw[t_];
      double own = 0;
      for (int g = 0; g < problem_.size(); ++g) {
        if (may_give(input_.units[g], reserve))
          own +=
              std::max(0.0, units_[g].reach().most[t_] - problem_.plants[g].design.at(t_).min_mw);
      }
      if (std::min(own, room) >= reserve.mw[t_] - tolerance_) continue;
      const std::string limit =
          own < room ? "the units that may give it can hold at most " + megawatts(own)
                     : fmt::format("beside the load of {} the units can hold at most {}",
                                   megawatts(problem_.total_load(t_)), megawatts(room));
      return reasons.push_back(told("reserve", reserve.name, reserve.mw[t_] - std::min(own, room),
                                    fmt::format("the reserve {} asks for {}, but {}", reserve.name,
                                                megawatts(reserve.mw[t_]), limit),
                                    everywhere));
    }
    if (total > 0 && room < total - tolerance_)
      reasons.push_back(told(
          "reserve", "", total - room,
          fmt::format("the reserves ask for {}, but beside the load the units can hold at most {}",
                      megawatts(total), megawatts(room)),
          everywhere));
  }

  void margin(std::vector<Reason>& reasons) const {
    const double needed = problem_.capacity[t_];
    double online = 0;
    for (int g = 0; g < problem_.size() && needed > 0; ++g)
      online += units_[g].reach().may_be_on[t_] ? problem_.plants[g].design.at(t_).max_mw : 0;
    if (online < needed - tolerance_)
      reasons.push_back(
          told("capacity_margin", "", needed - online,
               fmt::format("capacity_margin asks for {} online, but at most {} can be",
                           megawatts(needed), megawatts(online)),
               everywhere));
  }

  const Case& input_;
  const Problem& problem_;
  const std::vector<UnitStory>& units_;
  double tolerance_;
  std::vector<std::vector<Island>> islands_;  // By period.
  int t_ = 0;
};

}  // namespace

std::vector<Reason> quick_reasons(const Case& input, const Problem& problem) {
  const double tolerance = screen_tolerance_mw(input);
  std::vector<Reason> reasons;
  std::vector<UnitStory> units;
  const Prices no_prices(problem.periods);
  Pricer pricer;
  for (int g = 0; g < problem.size() && reasons.size() < most_reasons; ++g) {
    const Plant& plant = problem.plants[g];
    const UnitStory& story = units.emplace_back(input, input.units[g], plant);
    if (pricer.solve(plant, no_prices) < no_limit) continue;
    const int t = first_impossible_period(plant, problem.periods, pricer);
    reasons.push_back({story.why_impossible(t), "unit", input.units[g].name, t + 1, 0});
  }
  for (const Storage& store : input.storage) {
    if (std::optional<Reason> reason = storage_reason(input, store, tolerance);
        reason && reasons.size() < most_reasons)
      reasons.push_back(std::move(*reason));
  }
  if (reasons.empty()) PeriodScreen(input, problem, units, tolerance).run(reasons);
  return reasons;
}

}  // namespace ucsolve
