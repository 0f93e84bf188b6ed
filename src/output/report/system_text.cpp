// The summary's lines about links, water, reserves and limits.
#include <fmt/format.h>

#include <algorithm>

#include "data/case/limit_blocks.hpp"
#include "data/case/wording.hpp"
#include "output/report/text.hpp"

namespace ucsolve {
namespace {

// Lines under one label.
std::string labelled(std::string_view label, const std::vector<std::string>& lines) {
  constexpr size_t most_shown = 8;
  std::string text;
  for (size_t k = 0; k < std::min(most_shown, lines.size()); ++k)
    text += fmt::format("{:<8}{}\n", k == 0 ? label : "", lines[k]);
  if (lines.size() > most_shown)
    text += fmt::format("        and {} more, which the report lists\n", lines.size() - most_shown);
  return text;
}

std::string if_any(double amount, const std::string& words) { return amount > 1e-9 ? words : ""; }

std::string link_words(const Link& link, const LinkAccount& account) {
  return fmt::format("{}: {} from {} to {}", link.name, megawatt_hours(account.forward_mwh),
                     link.from, link.to) +
         if_any(account.backward_mwh, ", " + megawatt_hours(account.backward_mwh) + " back") +
         if_any(account.lost_mwh, ", " + megawatt_hours(account.lost_mwh) + " lost") +
         if_any(account.periods_full,
                "; full in " + counted(static_cast<size_t>(account.periods_full), "period"));
}

std::string reserve_account_words(const Reserve& reserve, const ReserveAccount& account) {
  const auto mw = [](double mean) { return measure(mean) + " MW"; };
  return fmt::format("{} ({}): on average {}", reserve.name,
                     reserve.direction == ReserveDirection::up ? "up" : "down",
                     mw(account.required)) +
         if_any(account.offline, ", " + mw(account.offline) + " offline") +
         if_any(account.stored, ", " + mw(account.stored) + " from stores") +
         if_any(account.nested, ", " + mw(account.nested) + " from other reserves") +
         if_any(account.lacking, ", " + mw(account.lacking) + " short") +
         (std::isnan(account.mean_price)
              ? ""
              : fmt::format(", at {} $/MWh (at most {})", money(account.mean_price),
                            money(account.top_price)));
}

std::string limit_account_words(const Case& input, const Limit& limit,
                                const LimitAccount& account) {
  std::string text = fmt::format("{}: {}", limit.name, use_words(account));
  const int blocks = block_count(limit, input);
  if (blocks > 1)
    text += fmt::format(" at its tightest; it binds in {} of {}", measure(account.blocks_binding),
                        counted(blocks, block_length(limit, input) == 1 ? "period" : "block"));
  if (!std::isnan(account.price))
    text += fmt::format("; its price {} {}", blocks > 1 && account.price != 0 ? "reaches" : "is",
                        measure(account.price));
  return text;
}

}  // namespace

std::string system_lines(const Case& input, const Schedule& schedule, const Books& books) {
  double curves = 0;
  for (const AssetAccount& asset : books.assets) curves += asset.curve_mwh;
  double inflow = 0;
  double spill = 0;
  for (size_t s = 0; s < input.storage.size(); ++s) {
    inflow += energy_of(input, inflow_of(input.storage[s]));
    spill += energy_of(input, schedule.storage[s].spill);
  }
  const double surplus = energy_of(input, schedule.surplus);
  std::vector<std::string> links;
  links.reserve(books.links.size());
  for (size_t k = 0; k < books.links.size(); ++k)
    links.push_back(link_words(input.links[k], books.links[k]));
  std::vector<std::string> reserves;
  for (size_t r = 0; r < books.reserves.size(); ++r) {
    const ReserveAccount& account = books.reserves[r];
    // One spinning reserve with no price has nothing to tell.
    if (input.reserves.size() > 1 || input.reserves[r].direction == ReserveDirection::down ||
        !std::isnan(account.mean_price) || account.offline + account.stored > 0)
      reserves.push_back(reserve_account_words(input.reserves[r], account));
  }
  std::vector<std::string> limits;
  for (const size_t l : tightest_first(books.limits))
    limits.push_back(limit_account_words(input, input.limits[l], books.limits[l]));
  return if_any(curves, fmt::format("curves  {} come from units as they start and stop\n",
                                    megawatt_hours(curves))) +
         if_any(inflow, fmt::format("inflow  {}, of which {} spilled\n", megawatt_hours(inflow),
                                    spill > 1e-9 ? megawatt_hours(spill) + " are" : "none is")) +
         if_any(surplus, fmt::format("surplus {} are dumped\n", megawatt_hours(surplus))) +
         labelled("link", links) + labelled("reserve", reserves) + labelled("limit", limits);
}

}  // namespace ucsolve
