// Results as text for a terminal.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "data/case/clock.hpp"
#include "data/case/validate.hpp"
#include "data/case/wording.hpp"
#include "output/report/fleet.hpp"
#include "output/report/spread.hpp"
#include "output/report/text.hpp"
#include "solver/check/check.hpp"
#include "ucsolve/describe.hpp"

namespace ucsolve {
namespace {

std::string money_or_dash(const std::optional<double>& dollars) {
  return dollars ? money(*dollars) : "-";
}
std::string percent_or_dash(const std::optional<double>& gap) {
  return gap ? fmt::format("{:.4f}%", 100 * *gap) : "-";
}

std::string search_lines(const SearchCounts& search) {
  std::string cuts;
  for (const auto& [family, count] : search.cuts)
    cuts += fmt::format("{}{} {}", cuts.empty() ? "cuts    " : ", ", family, count);
  return fmt::format("nodes   {}\n{}{}", search.nodes, cuts, cuts.empty() ? "" : "\n");
}

std::string price_lines(const MarketPrices& prices) {
  double least = no_limit;
  double most = -no_limit;
  for (size_t bus = 0; bus < prices.bus.size(); ++bus) {
    least = std::min(least, *std::min_element(prices.bus[bus].begin(), prices.bus[bus].end()));
    most = std::max(most, *std::max_element(prices.bus[bus].begin(), prices.bus[bus].end()));
  }
  std::string text =
      fmt::format("prices  {} to {} $/MWh{}\n", money(least), money(most), flag_words(prices));
  if (prices.kind == Pricing::convex_hull)
    text += fmt::format("uplift  {}\n",
                        money(std::accumulate(prices.uplift.begin(), prices.uplift.end(), 0.0)));
  return text;
}

std::string penalty_lines(const Case& input, const std::vector<Penalty>& all) {
  constexpr size_t most_shown = 10;
  if (all.empty()) return "";
  const std::vector<Penalty> penalties = dearest_first(all);
  double total = 0;
  for (const Penalty& penalty : penalties) total += penalty.cost;
  std::string text =
      fmt::format("penalty {} of the cost is for rules broken at their price:\n", money(total));
  for (size_t i = 0; i < std::min(most_shown, penalties.size()); ++i)
    text += fmt::format("        {}\n", penalty_words(input, penalties[i]));
  if (penalties.size() > most_shown)
    text += fmt::format("        and {} more, which the result file lists\n",
                        penalties.size() - most_shown);
  return text;
}

std::string kind_line(const std::vector<AssetAccount>& accounts) {
  constexpr size_t most_shown = 8;
  std::vector<KindTotal> kinds = kinds_of(accounts);
  std::erase_if(kinds, [](const KindTotal& kind) { return kind.mwh <= 0; });
  std::string text;
  for (size_t k = 0; k < std::min(most_shown, kinds.size()); ++k)
    text += fmt::format("{}{} {}", k == 0 ? "energy  " : "; ", kinds[k].label,
                        megawatt_hours(kinds[k].mwh));
  if (kinds.size() > most_shown)
    text += fmt::format("; and {}", counted(kinds.size() - most_shown, "other kind"));
  return text.empty() ? "" : text + "\n";
}

std::string paragraph(std::string_view label, const std::string& words) {
  std::string text = fmt::format("{:<8}", label);
  for (const char letter : words) text += letter == '\n' ? "\n          " : std::string(1, letter);
  return text + '\n';
}

std::string suspect_lines(const Case& input) {
  constexpr size_t most_shown = 3;
  if (!examine(input, Costs::any).faults.empty()) return "";
  const std::vector<std::string> suspects = read_fleet(input).suspect_measures;
  std::string text;
  for (size_t k = 0; k < std::min(most_shown, suspects.size()); ++k)
    text += paragraph("doubt", suspects[k]);
  if (suspects.size() > most_shown)
    text +=
        paragraph("", fmt::format("and {} more, which info marks", suspects.size() - most_shown));
  return text;
}

std::string diagnosis_lines(const std::vector<Reason>& reasons) {
  constexpr size_t most_shown = 5;
  std::string text;
  for (size_t k = 0; k < std::min(most_shown, reasons.size()); ++k)
    text += paragraph(k == 0 ? "why" : "", reasons[k].text);
  if (reasons.size() > most_shown)
    text += fmt::format("        and {} more, which the result file lists\n",
                        reasons.size() - most_shown);
  return text;
}

// What to try after a time limit. A first schedule comes early in a search, and most of the time
// after it goes to the bound.
std::string advice_lines(const Case& input, const Result& result) {
  if (result.stopped_by != StoppedBy::time || result.status == Status::optimal ||
      result.status == Status::infeasible)
    return "";
  if (!result.schedule)
    return "advice  A first schedule usually comes early. Allow more time, or two threads or "
           "more.\n"
           "        If the rules may be too tight, price them, as with shortage_cost_per_mwh.\n";
  if (!result.gap)
    return "advice  The schedule can be used, but has no bound. Allow more time for a better "
           "one.\n";
  const double gap = 100 * *result.gap;
  const double step = std::pow(10.0, std::floor(std::log10(std::max(gap, 1e-6))) - 1);
  std::string text = "advice  The schedule can be used: none is cheaper by more than the gap.\n";
  if (gap < 99)
    text += fmt::format("        --gap {:.2g}% would accept it as it is.",
                        step * std::ceil(gap / step));
  text += fmt::format(
      "{}For a smaller gap, allow more time; --start RESULT.json keeps this schedule.\n",
      gap < 99 ? " " : "        ");
  if (input.scenarios.empty() && input.periods * input.period_minutes > 7 * 1440)
    text +=
        "        Over a long horizon, roll may find a cheaper one sooner, but proves no bound.\n";
  return text;
}

}  // namespace

std::string progress_header() {
  return fmt::format("{:>9} {:>18} {:>18} {:>10}\n", "time", "cost", "bound", "gap");
}

std::string stage_table(const Result& result) {
  const auto gain = [](double share, bool is_first) -> std::string {
    if (share == 0) return is_first ? "first" : "-";
    return fmt::format("{}{:.4f}%", is_first ? "first+" : "", 100 * share);
  };
  constexpr auto row = "{:<18} {:>6} {:>9} {:>8} {:>7} {:>7} {:>15} {:>15}\n";
  std::string text = fmt::format(row, "Step", "Calls", "Work", "Seconds", "Began", "Ended",
                                 "Cost gain", "Bound gain");
  for (const StageReport& step : result.stages) {
    const auto seconds = [](double value) { return fmt::format("{:.2f}", value); };
    text += fmt::format(row, step.name, step.calls, fmt::format("{:.1f}", step.work),
                        seconds(step.core_seconds), seconds(step.before.seconds),
                        seconds(step.after.seconds), gain(step.cost_gain, step.gave_first_schedule),
                        gain(step.bound_gain, step.gave_first_bound));
  }
  return text;
}

std::string progress_line(const Progress& progress) {
  return fmt::format("{:>7.2f} s {:>18} {:>18} {:>10}\n", progress.seconds,
                     money_or_dash(progress.cost), money_or_dash(progress.bound),
                     percent_or_dash(progress.gap));
}

std::string summary(const Case& input, const Result& result) {
  std::string text = fmt::format(
      "case    {} ({} unit{}, {} period{}{}{})\nstatus  {}: {}\n", input.name, input.units.size(),
      input.units.size() == 1 ? "" : "s", input.periods, input.periods == 1 ? "" : "s",
      horizon_words(input), scenario_words(input), name_of(result.status), explanation(result));
  for (const std::string& doubt : input.doubts) text += paragraph("doubt", doubt);
  text += suspect_lines(input);
  text += diagnosis_lines(result.diagnosis);
  if (result.cost)
    text += fmt::format("cost    {}{}\n", money(*result.cost),
                        input.scenarios.empty() ? "" : " expected");
  if (result.bound) text += fmt::format("bound   {}\n", money(*result.bound));
  if (result.gap) text += fmt::format("gap     {}\n", percent_or_dash(result.gap));
  if (result.search) text += search_lines(*result.search);
  text += penalty_lines(input, result.penalties);
  for (const auto& [label, words] : spread_words(input, result))
    text += fmt::format("{:<8}{}\n", label, words);
  if (result.schedule && input.scenarios.empty() && has_shape(input, *result.schedule)) {
    const Books books =
        make_books(input, *result.schedule,
                   {.penalties = result.penalties, .limits = result.limits}, result.prices);
    text += kind_line(books.assets) + system_lines(input, *result.schedule, books);
  }
  if (result.prices) text += price_lines(*result.prices);
  for (const StageReport& step : result.stages) {
    if (!step.failure.empty())
      text += fmt::format("dropped the step {}: {}\n", step.name, step.failure);
  }
  return text + fmt::format("time    {:.2f} s\n", result.seconds) + advice_lines(input, result);
}

std::string describe_periods(const Case& input, int first, int last) {
  return periods_label(input, first - 1, last - 1);
}

std::string summary(const Verdict& verdict) { return summary(Case(), verdict); }

std::string summary(const Case& input, const Verdict& verdict) {
  constexpr size_t most_shown = 50;
  const std::vector<std::string>& broken = verdict.violations;
  std::string text = penalty_lines(input, verdict.penalties);
  for (const std::string& note : verdict.notes) text += note + "\n";
  for (size_t i = 0; i < std::min(broken.size(), most_shown); ++i) text += broken[i] + "\n";
  return text + (broken.empty() ? fmt::format("The schedule keeps every rule, and costs {}.\n",
                                              money(verdict.cost))
                                : fmt::format("Broken rules: {}.\n", broken.size()));
}

}  // namespace ucsolve
