#include "support/program.hpp"
#include "support/random_case.hpp"
#include "ucsolve/io.hpp"
#include "ucsolve/solve.hpp"

namespace ucsolve::testing {
namespace {

class Page : public Program {
 protected:
  // Leaves in `out` the page as a browser has understood it.
  bool browse(const std::string& options) {
    if (run("command -v chromium") != 0) return false;
    EXPECT_EQ(run("timeout 120 chromium --headless --no-sandbox --disable-gpu "
                  "--disable-background-networking --disable-component-update --no-first-run "
                  "--host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile " +
                  options + " page.html"),
              0)
        << err;
    return true;
  }

  static int count_of(const std::string& text, const std::string& part) {
    int count = 0;
    for (size_t at = 0; (at = text.find(part, at)) != std::string::npos; ++at) ++count;
    return count;
  }
};

TEST_F(Page, HasEveryPartAndFetchesNothing) {
  const std::string network = "'" + example("three-bus.m").string() + "' --load-profile '" +
                              example("three-bus-load.csv").string() + "'";
  ASSERT_EQ(run("ucsolve solve " + network +
                " -o result.json --report page.html --tables tables && ucsolve report " + network +
                " result.json"),
            0)
      << err;
  const std::string page = contents(folder / "page.html");
  for (const std::string part : {"Dispatch", "On and off", "Prices", "Most loaded lines", "Cost",
                                 "Cost and bound over time"}) {
    EXPECT_TRUE(mentions(page, "<h2>" + part + "</h2>"));
    EXPECT_TRUE(mentions(contents(folder / "result.html"), "<h2>" + part + "</h2>"));
  }
  for (const std::string outside : {"<script", "src=", "href=", "url(", "@import", "nan"})
    EXPECT_FALSE(mentions(page, outside)) << outside;
  EXPECT_TRUE(contents(folder / "tables/flows.csv").starts_with("period,"));
  EXPECT_TRUE(mentions(contents(folder / "tables/summary.csv"), "status,optimal\n"));

  edit("result.json", "\"power\": [", "\"power\": [1");
  ASSERT_EQ(run("ucsolve report " + network + " result.json -o page.html"), 0);
  EXPECT_TRUE(mentions(contents(folder / "page.html"), "<h2>Broken rules</h2>"));
}

TEST_F(Page, TheCostsAddUpToTheTotal) {
  for (int seed = 0; seed < seeds(30); ++seed) {
    const Case input = rich_case(seed);
    const Result result = solve(input, {.gap = 0.05, .prices = Pricing::fixed_commitment});
    write_report(folder / "page.html", input, result);
    const std::string page = contents(folder / "page.html");
    EXPECT_FALSE(mentions(page, "nan") || mentions(page, "inf ")) << seed;
    if (!result.schedule) {
      EXPECT_TRUE(mentions(page, "Why there is no schedule"));
      continue;
    }
    const std::string cell = "</div><td class=figure>";
    double sum = 0;
    for (size_t at = page.find("<h2>Cost</h2>");
         (at = page.find(cell, at + 1)) < page.find("<td>Total");) {
      std::string dollars = page.substr(at + cell.size(), 20);
      std::erase(dollars, ',');
      sum += std::stod(dollars);
    }
    EXPECT_NEAR(sum, result.cost.value(), 0.1) << seed;
  }
}

TEST_F(Page, NamesStayTextInABrowser) {
  const std::string name =
      "</title></svg><img src=x onerror=\"document.title='run'\">=1,\n風力 &amp;";
  Case input{.name = name,
             .periods = 2,
             .reserves = {{name, {1, 99}, 5}},
             .buses = {{name, {5, 6}}, {"b", {1, 1}}},
             .lines = {{name, name, "b", 0.1, {9, 9}}}};
  input.units.push_back({.name = name, .max_mw = 9, .cost = {{0, 0}, {9, 9}}, .bus = name});
  const Result result = solve(input, {.prices = Pricing::fixed_commitment});
  write_report(folder / "page.html", input, result);
  write_result_tables(folder / "tables", input, result);
  EXPECT_TRUE(mentions(contents(folder / "tables/power.csv"),
                       "period,\"</title></svg><img src=x "
                       "onerror=\"\"document.title='run'\"\">=1,\n風力 &amp;\"\n1,6\n"));
  EXPECT_FALSE(mentions(contents(folder / "page.html"), "<img"));
  if (!browse("--dump-dom")) GTEST_SKIP() << "Skipped: Chromium is not installed.";
  EXPECT_FALSE(mentions(out, "<img"));
  EXPECT_TRUE(mentions(out,
                       "<h1>&lt;/title&gt;&lt;/svg&gt;&lt;img src=x "
                       "onerror=\"document.title='run'\"&gt;=1,\n風力 &amp;amp;</h1>"));
  EXPECT_EQ(count_of(out, "<svg"), 4);
}

TEST_F(Page, LargeFleetsStaySmallAndPrint) {
  const Case input = large_case(1, 1000, 48);
  write_report(folder / "page.html", input, solve(input, {.gap = 0.02}));
  const std::string page = contents(folder / "page.html");
  EXPECT_LT(page.size(), 400'000U);
  EXPECT_LE(count_of(page, "<li><i"), 16);
  for (const Unit& unit : input.units) ASSERT_TRUE(mentions(page, ">" + unit.name + "<"));
  if (!browse("--print-to-pdf=page.pdf")) GTEST_SKIP() << "Skipped: Chromium is not installed.";
  const int pages = count_of(contents(folder / "page.pdf"), "/Type /Page\n");
  EXPECT_GE(pages, 2);
  EXPECT_LE(pages, 4 + count_of(page, "When each unit is on"));
}

}  // namespace
}  // namespace ucsolve::testing
