// The report: one page with no script, and nothing fetched from anywhere.
#include <fmt/format.h>

#include <algorithm>

#include "data/case/validate.hpp"
#include "data/case/wording.hpp"
#include "data/files/file.hpp"
#include "output/report/expectation.hpp"
#include "output/report/markup.hpp"
#include "output/report/sections.hpp"
#include "output/report/text.hpp"
#include "output/report/totals.hpp"
#include "output/report/totals_sections.hpp"
#include "ucsolve/check.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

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
  for (const AssetAccount& account : books.assets) mwh += std::abs(account.mwh);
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
                     findings_section("Doubts about the input", input.doubts) +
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
  // A day or two are read better from the charts above.
  if (input.periods * input.period_minutes >= 7 * 1440) {
    const std::vector<Totals> totals = totals_of(input, result);
    html += month_section(totals) + price_duration_section(totals) + congestion_section(totals);
  }
  return result.schedule ? html + progress_section(result) : html;
}

}  // namespace

void write_report(const std::filesystem::path& file, const Case& input, const Result& result) {
  validate(input);
  if (!belongs_to(input, result))
    throw InputError(fmt::format("{}: the result does not belong to the case.", file.string()));
  write_text(file, page_of(input.name, body_of(input, result)));
}

}  // namespace ucsolve
