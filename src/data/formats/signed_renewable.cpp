#include "data/formats/signed_renewable.hpp"

#include <algorithm>

#include "data/formats/readers.hpp"

namespace ucsolve {
namespace {

void add_forced_intake(Case& input, const Renewable& source, const std::vector<double>& price) {
  const auto bus = std::find_if(input.buses.begin(), input.buses.end(),
                                [&](const Bus& other) { return other.name == source.bus; });
  std::vector<double>& load = bus == input.buses.end() ? input.load_mw : bus->load_mw;
  std::vector<UnitPeriod> payments;
  for (size_t t = 0; t < std::min(load.size(), price.size()); ++t) {
    const double mw = std::min(0.0, source.max_mw[t]);
    load[t] -= mw;
    payments.push_back({.cost = {{0, mw * price[t]}}});
  }
  if (source.cost_per_mwh.empty()) return;
  Unit unit{.name = source.name, .must_run = true, .bus = source.bus};
  set_periods(unit, std::move(payments));
  input.units.push_back(std::move(unit));
}

}  // namespace

void add_signed_renewable(Case& input, Renewable source) {
  const auto below_zero = [](const std::vector<double>& series) {
    return std::any_of(series.begin(), series.end(), [](double mw) { return mw < 0; });
  };
  const auto periods = static_cast<size_t>(input.periods);
  const std::vector<double> price =
      source.cost_per_mwh.empty() ? std::vector<double>(periods, 0) : source.cost_per_mwh;
  // Validation reports a source that is not sound, by the figures that were given.
  const bool is_sound = price.size() == periods && source.min_mw.size() == periods &&
                        std::ranges::equal(source.min_mw, source.max_mw, std::less_equal<>());
  if (is_sound && below_zero(source.min_mw)) {
    if (below_zero(source.max_mw)) add_forced_intake(input, source, price);
    FlexibleLoad intake{source.name, {}, price, source.bus};
    for (size_t t = 0; t < periods; ++t) {
      intake.max_mw.push_back(std::min(0.0, source.max_mw[t]) - std::min(0.0, source.min_mw[t]));
      source.min_mw[t] = std::max(0.0, source.min_mw[t]);
      source.max_mw[t] = std::max(0.0, source.max_mw[t]);
    }
    while (std::ranges::count(input.flexible_loads, intake.name, &FlexibleLoad::name) > 0)
      intake.name += "-intake";
    input.flexible_loads.push_back(std::move(intake));
  }
  input.renewables.push_back(std::move(source));
}

}  // namespace ucsolve
