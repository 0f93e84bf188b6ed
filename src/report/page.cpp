// The report: one page with no script, and nothing fetched from anywhere.
#include <fmt/format.h>

#include <algorithm>

#include "case/validate.hpp"
#include "case/wording.hpp"
#include "check/check.hpp"
#include "files/file.hpp"
#include "report/expectation.hpp"
#include "report/markup.hpp"
#include "report/sections.hpp"
#include "report/text.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

constexpr std::string_view style = R"css(
html { -webkit-text-size-adjust: 100% }
body { font: 15px/1.45 system-ui, sans-serif; color: #1d2330; background: #fff; max-width: 960px; margin: 0 auto;
  padding: 24px; overflow-wrap: anywhere; print-color-adjust: exact; -webkit-print-color-adjust: exact }
h1 { font-size: 26px; margin: 0 }
h2 { font-size: 18px; margin: 28px 0 4px; padding-top: 12px; border-top: 1px solid #d8dce3; break-after: avoid }
h3 { font-size: 15px; margin: 16px 0 4px; break-after: avoid }
p, summary, dt, small { color: #535c6c; margin: 4px 0 }
section:not(.long), figure, li, tr { break-inside: avoid }
dl { display: flex; flex-wrap: wrap; gap: 8px 40px; margin: 16px 0 }
dt { font-size: 13px; margin: 0 }
dd { font-size: 20px; font-weight: 600; margin: 0 }
figure { margin: 8px 0; font-size: 12px; color: #535c6c }
figure, .rows { display: grid; grid-template-columns: var(--labels) minmax(0, 1fr) }
figure span { position: absolute; white-space: nowrap }
svg { display: block; width: 100%; overflow: visible }
.y-title, .rows { grid-column: 1 / 3 }
.y-title { margin-bottom: 8px }
.x, .y, .rows { position: relative }
.y span { right: 8px; transform: translateY(-50%) }
.x, .x-title { grid-column: 2; min-height: 20px; text-align: center }
.x span { top: 2px; transform: translateX(-50%) }
.grid, .line { fill: none; vector-effect: non-scaling-stroke }
.grid { stroke: #e4e7ec }
.line { stroke-width: 2; stroke-linejoin: round }
.thin { stroke-width: 1 }
.strips { --labels: 24% }
.rows { align-items: center; gap: 3px 0; line-height: 1.15 }
.rows bdi { text-align: right; padding-right: 8px }
.rows > svg { position: relative; height: 11px; stroke: #4c8fc4; stroke-width: 4000 }
.behind { position: absolute; inset: 0 0 0 var(--labels) }
.behind svg { height: 100% }
.legend { display: flex; flex-wrap: wrap; gap: 2px 18px; list-style: none; padding: 0; margin: 4px 0; font-size: 13px }
.legend i { display: inline-block; width: 11px; height: 11px; margin-right: 6px }
table { width: 100%; margin: 12px 0; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th { text-align: left; color: #535c6c; font-weight: 500; overflow-wrap: normal }
th, td { padding: 3px 0 3px 12px }
tr { border-bottom: 1px solid #eef0f3 }
tr > :first-child { padding-left: 0 }
.figure, .numbers tr > * + * { text-align: right; overflow-wrap: normal }
.numbers tr > * + * { width: 13% }
.wide .numbers tr > * + * { width: 10% }
.bar { width: 25% }
.bar div { height: 11px; background: #4c8fc4 }
.bar .over { background: #e0202c }
.sum tbody tr:last-child { font-weight: 600 }
.findings li { white-space: pre-line; margin: 6px 0 }
.alarm h2 { color: #b3141e }
@media screen and (max-width: 640px) {
  body { padding: 16px }
  dl { gap: 8px 24px }
  .many span:nth-child(even), .bar { display: none }
  .strips { --labels: 14px }
  .rows bdi { grid-column: 2; position: relative; text-align: left; padding: 3px 0 0 }
  .rows > svg { grid-column: 2 }
  table, thead, tbody { display: block; font-size: 13px }
  tr { display: flex; flex-wrap: wrap; padding: 3px 0 }
  th, td { flex: 1 1 0; padding: 0 0 0 6px }
  th { font-size: 12px }
  tr > :first-child { flex: 100%; font-weight: 600 }
  .sum tr > :first-child { flex: 2 1 0; font-weight: inherit }
}
@page { margin: 14mm }
@media print { body { padding: 0 } }
)css";

std::string findings_section(std::string_view title, const std::vector<std::string>& findings) {
  constexpr size_t most_shown = 25;
  if (findings.empty()) return "";
  std::string html =
      fmt::format("<section class=\"long alarm\"><h2>{}</h2><ul class=findings>", title);
  for (size_t k = 0; k < std::min(most_shown, findings.size()); ++k)
    html += "<li>" + escaped(findings[k]) + "</li>";
  if (findings.size() > most_shown)
    html += fmt::format("<li>And {} more.</li>", findings.size() - most_shown);
  return html + "</ul></section>\n";
}

std::string heading(const Case& input, const Result& result, bool is_broken) {
  std::string html =
      fmt::format("<h1>{}</h1><p>{}, {} of {:g} minutes{}{}: {}.</p><dl>", escaped(input.name),
                  counted(input.units.size(), "unit"), counted(input.periods, "period"),
                  input.period_minutes, horizon_words(input), scenario_words(input),
                  is_broken ? "the result does not pass the check against this case"
                            : escaped(explanation(result)));
  const auto figure = [&](std::string_view label, std::string_view value) {
    html += fmt::format("<div><dt>{}<dd>{}</div>", label, value);
  };
  figure("Status", is_broken ? "broken" : name_of(result.status));
  if (result.cost)
    figure(input.scenarios.empty() ? "Cost, $" : "Expected cost, $", money(*result.cost));
  if (result.bound) figure("Bound, $", money(*result.bound));
  if (result.gap) figure("Gap", fmt::format("{:.4f}%", 100 * *result.gap));
  figure("Time", fmt::format("{:.2f} s", result.seconds));
  return html + "</dl>\n";
}

std::string schedule_sections(const Case& input, const Schedule& schedule, const Verdict& verdict,
                              const Books& books, const std::optional<MarketPrices>& prices) {
  double mwh = 0;
  for (const PlantAccount& account : books.plants) mwh += std::abs(account.mwh);
  const Reported reported{input, schedule, verdict, books, std::min(1e-3, 1e-7 * mwh)};
  std::vector<std::string> penalties;
  for (const Penalty& penalty : dearest_first(verdict.penalties))
    penalties.push_back("In " + penalty_words(input, penalty) + ".");
  return dispatch_section(reported) +
         (prices && fit_case(prices, input)
              ? price_section(input, *prices)
              : "<section><h2>Prices</h2><p>This result has none; solve with "
                "--prices.</p></section>\n") +
         reserve_section(reported) + storage_section(reported) + curtailment_section(reported) +
         link_section(reported) + limit_section(reported) + cost_section(reported) +
         findings_section("Rules broken at their price", penalties) + plant_section(reported) +
         line_section(reported) + commitment_section(reported);
}

std::string body_of(const Case& input, const Result& result) {
  const Verdict verdict = result.schedule ? check_result(input, result) : Verdict();
  std::vector<std::string> reasons;
  for (const Reason& reason : result.diagnosis) {
    if (!result.schedule) reasons.push_back(reason.text);
  }
  std::string html = heading(input, result, !verdict.violations.empty()) +
                     findings_section("Why there is no schedule", reasons) +
                     findings_section("Broken rules", verdict.violations) +
                     findings_section("About these figures", verdict.notes);
  if (const std::vector<Served> served = served_scenarios(input, result); !served.empty()) {
    const Expectation mean(input, served);
    html += scenario_section(input, result, served) +
            schedule_sections(mean.input, mean.schedule, {}, mean.books, mean.prices);
  } else if (result.schedule && input.scenarios.empty()) {
    html += schedule_sections(input, *result.schedule, verdict,
                              make_books(input, *result.schedule, verdict, result.prices),
                              result.prices);
  }
  return result.schedule ? html + progress_section(result) : html;
}

bool belongs_to(const Case& input, const Result& result) {
  const auto fits = [&](const Result& part) {
    return !part.schedule || has_shape(input, *part.schedule);
  };
  if (input.scenarios.empty()) return fits(result) && result.scenarios.empty();
  if (result.scenarios.empty()) return !result.schedule;
  return result.scenarios.size() == input.scenarios.size() &&
         std::all_of(result.scenarios.begin(), result.scenarios.end(), fits);
}

}  // namespace

void write_report(const std::filesystem::path& file, const Case& input, const Result& result) {
  validate(input);
  if (!belongs_to(input, result))
    throw InputError(fmt::format("{}: the result does not belong to the case.", file.string()));
  write_text(file, fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{}</title><style>{}</style></head><body>
{}</body></html>
)",
                               escaped(input.name), style, body_of(input, result)));
}

}  // namespace ucsolve
