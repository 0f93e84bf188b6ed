// A program written against commit 690ff78, which uses all that it made public. It must compile and
// run as it stands. Structs are filled by position, which holds the order of their fields.
#include <cmath>
#include <filesystem>
#include <iostream>
#include <stdexcept>
#include <ucsolve/case.hpp>
#include <ucsolve/check.hpp>
#include <ucsolve/cuts.hpp>
#include <ucsolve/describe.hpp>
#include <ucsolve/error.hpp>
#include <ucsolve/export.hpp>
#include <ucsolve/generate.hpp>
#include <ucsolve/io.hpp>
#include <ucsolve/result.hpp>
#include <ucsolve/roll.hpp>
#include <ucsolve/solve.hpp>

#define EXPECT(claim) expect(static_cast<bool>(claim), #claim)

namespace {

using namespace ucsolve;
using Series = std::vector<double>;
namespace fs = std::filesystem;

void expect(bool holds, const char* claim) {
  if (!holds) throw std::runtime_error(claim);
}

bool near(double value, double wanted) { return std::abs(value - wanted) < 1e-3; }

// Coal gives 80, 100 and 90 MW at 20 $/MWh; gas starts for 100 $ and gives 40 MW at 50 $/MWh.
constexpr double optimum = 7500;

Case small_case() {
  Case input{"small", 3, 60, {80, 140, 90}};
  input.units = {{"coal", 40, 100}, {"gas", 10, 60}};
  input.units[0].cost = {{40, 800}, {100, 2000}};
  input.units[1].cost = {{10, 500}, {60, 3000}};
  input.units[1].startup_cost = {{0, 100}};
  input.units[1].initial = {InitialState::off, 4};
  return input;
}

void case_fields() {
  const CostPoint point{1, 2};
  EXPECT(point.mw == 1 && point.cost_per_h == 2 && point == CostPoint(point));
  const StartupCost tier{1, 2};
  EXPECT(tier.after_h == 1 && tier.cost == 2 && tier == StartupCost(tier));
  const Initial initial{InitialState::on, 1, 2, 3, 4};
  EXPECT(initial.state != InitialState::free && initial.hours == 1 && initial.mw == 2 &&
         initial.startup_limit_mw == 3 && initial.reserve_mw == 4);
  const UnitPeriod period{1, 2, 3, no_limit, 5, {point}};
  EXPECT(period.min_mw == 1 && period.max_mw == 2 && period.startup_limit_mw == 3 &&
         period.shutdown_limit_mw == no_limit && period.shutdown_limit_with_reserve_mw == 5 &&
         period.cost.size() == 1 && period == UnitPeriod(period));
  const Unit unit{"u",
                  1,
                  2,
                  3,
                  4,
                  5,
                  6,
                  7,
                  8,
                  9,
                  {tier},
                  10,
                  true,
                  {point},
                  initial,
                  "b",
                  std::vector<std::string>{"r"},
                  {true, std::nullopt},
                  {period}};
  EXPECT(unit.name == "u" && unit.min_mw == 1 && unit.max_mw == 2 && unit.min_up_h == 3 &&
         unit.min_down_h == 4 && unit.ramp_up_mw_per_h == 5 && unit.ramp_down_mw_per_h == 6 &&
         unit.startup_limit_mw == 7 && unit.shutdown_limit_mw == 8 &&
         unit.shutdown_limit_with_reserve_mw == 9 && unit.startup_cost[0] == tier &&
         unit.shutdown_cost == 10 && unit.must_run && unit.cost[0] == point &&
         unit.initial.mw == 2 && unit.bus == "b" && unit.reserves->at(0) == "r" &&
         unit.commitment.size() == 2 && unit.by_period[0] == period);
  const Renewable sun{"s", {1}, {2}, {3}, "b"};
  EXPECT(sun.name == "s" && sun.min_mw[0] == 1 && sun.max_mw[0] == 2 && sun.cost_per_mwh[0] == 3 &&
         sun.bus == "b");
  const FlexibleLoad load{"f", {1}, {2}, "b"};
  EXPECT(load.name == "f" && load.max_mw[0] == 1 && load.value_per_mwh[0] == 2 && load.bus == "b");
  const StoragePeriod hour{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, true};
  EXPECT(hour.min_level_mwh == 1 && hour.max_level_mwh == 2 && hour.min_charge_mw == 3 &&
         hour.max_charge_mw == 4 && hour.min_discharge_mw == 5 && hour.max_discharge_mw == 6 &&
         hour.charge_efficiency == 7 && hour.discharge_efficiency == 8 &&
         hour.loss_per_period == 9 && hour.charge_cost_per_mwh == 10 &&
         hour.discharge_cost_per_mwh == 11 && hour.simultaneous);
  const Storage store{"p", 1, {hour}, "b"};
  EXPECT(store.name == "p" && store.initial_level_mwh == 1 && store.by_period.size() == 1 &&
         store.bus == "b");
  const Reserve reserve{"r", {1}, 2};
  EXPECT(reserve.name == "r" && reserve.mw[0] == 1 && reserve.shortfall_cost_per_mwh == 2);
  const Bus bus{"b", {1}, true};
  EXPECT(bus.name == "b" && bus.load_mw[0] == 1 && bus.reference);
  const Line line{"l", "a", "b", 1, {2}, {3}, {4}, {5}, 6};
  EXPECT(line.name == "l" && line.from == "a" && line.to == "b" && line.reactance_pu == 1 &&
         line.limit_mw[0] == 2 && line.reverse_limit_mw[0] == 3 &&
         line.emergency_limit_mw[0] == 4 && line.overload_cost_per_mwh[0] == 5 &&
         line.phase_shift_deg == 6);
  const Case all{"c",     1,   2,    {3},   {reserve}, {4},   {unit}, {sun}, {load},
                 {store}, {5}, true, {bus}, {line},    {"l"}, 6,      7,     8};
  EXPECT(all.name == "c" && all.periods == 1 && all.period_minutes == 2 && all.load_mw[0] == 3 &&
         all.reserves[0].name == "r" && all.capacity_margin[0] == 4 && all.units[0].name == "u" &&
         all.renewables[0].name == "s" && all.flexible_loads[0].name == "f" &&
         all.storage[0].name == "p" && all.shortage_cost_per_mwh[0] == 5 &&
         all.reserve_uses_ramp_down && all.buses[0].name == "b" && all.lines[0].name == "l" &&
         all.outages[0] == "l" && all.base_mva == 6 && all.flow_factor_cutoff == 7 &&
         all.outage_factor_cutoff == 8);
}

void result_fields() {
  const auto table = [](double value) { return Table{Series{value}}; };
  const UnitSchedule unit{{1}, {2}, {3}, table(4)};
  EXPECT(unit.on[0] == 1 && unit.power[0] == 2 && unit.reserve[0] == 3 &&
         unit.reserves == table(4));
  const StorageSchedule store{{1}, {2}, {3}};
  EXPECT(store.charge[0] == 1 && store.discharge[0] == 2 && store.level[0] == 3);
  const Schedule schedule{{unit}, {PowerSchedule{{1}}}, {PowerSchedule{{2}}}, {store}, table(3)};
  EXPECT(schedule.units.size() == 1 && schedule.renewables[0].power[0] == 1 &&
         schedule.flexible_loads[0].power[0] == 2 && schedule.storage.size() == 1 &&
         schedule.shortage == table(3));
  const Penalty penalty{Penalty::Rule::overload, "l", "k", 1, 2, 3};
  EXPECT(name_of(penalty.rule) == "overload" && penalty.where == "l" && penalty.outage == "k" &&
         penalty.period == 1 && penalty.mw == 2 && penalty.cost == 3);
  const MarketPrices prices{Pricing::convex_hull, table(1), table(2), table(3), table(4), {5}, {6}};
  EXPECT(name_of(prices.kind) == "convex_hull" && prices.bus == table(1) &&
         prices.energy == table(2) && prices.set_by_penalty == table(3) &&
         prices.reserve == table(4) && prices.capacity[0] == 5 && prices.uplift[0] == 6);
  const Progress progress{1, 2, 3, 4};
  EXPECT(progress.seconds == 1 && progress.cost == 2 && progress.bound == 3 && progress.gap == 4);
  EXPECT(!progress_header().empty() && !progress_line(progress).empty());
  const SearchCounts counts{1, {{"prop1", 2}}};
  EXPECT(counts.nodes == 1 && counts.cuts.at("prop1") == 2);
  const Reason reason{"t", "load", "b", 1, 2};
  EXPECT(reason.text == "t" && reason.rule == "load" && reason.where == "b" && reason.period == 1 &&
         reason.mw == 2);
  const Result result{
      Status::feasible, StoppedBy::time, schedule, 1,      2,        3,         4, 5,
      table(6),         {penalty},       prices,   counts, {reason}, {progress}};
  EXPECT(name_of(result.status) == "feasible" && name_of(result.stopped_by) == "time" &&
         result.schedule && result.cost == 1 && result.bound == 2 && result.gap == 3 &&
         result.seconds == 4 && result.first_schedule_seconds == 5 && result.flows == table(6) &&
         result.penalties.size() == 1 && result.prices && result.search &&
         result.diagnosis.size() == 1 && result.history.size() == 1);
  const Verdict verdict{{"v"}, 1, table(2), {penalty}};
  EXPECT(verdict.violations[0] == "v" && verdict.cost == 1 && verdict.flows == table(2) &&
         verdict.penalties.size() == 1);
  EXPECT(name_of(Status::unknown) == "unknown" && name_of(StoppedBy::interrupt) == "interrupt" &&
         name_of(Penalty::Rule::shortage) == "shortage" &&
         name_of(Penalty::Rule::reserve_shortfall) == "reserve_shortfall" &&
         name_of(Pricing::none) == "none");
}

void solving() {
  Case input = small_case();
  int reports = 0;
  Options options{0,
                  600,
                  1,
                  Formulation::automatic,
                  Pricing::fixed_commitment,
                  [&](const Progress&) { ++reports; },
                  [] { return false; },
                  Engine::highs,
                  Cutting::separation,
                  false,
                  std::nullopt};
  EXPECT(options.gap == 0 && options.time_limit_s == 600 && options.threads == 1 &&
         options.on_progress && options.interrupted && !options.bare_engine);
  const Result result = solve(input, options);
  EXPECT(result.status == Status::optimal && result.stopped_by == StoppedBy::gap && reports > 0);
  EXPECT(near(result.cost.value(), optimum) && near(result.prices.value().bus[0][1], 50));
  EXPECT(near(check(input, result.schedule.value()).cost, optimum));
  EXPECT(check_result(input, result).violations.empty());
  EXPECT(!describe(input).empty() && !summary(input, result).empty() &&
         !summary(check_result(input, result)).empty());
  options.start = result.schedule;
  options.prices = Pricing::none;
  options.cutting = Cutting::pool;
  options.engine = has_engine(Engine::cbc) ? Engine::cbc : Engine::highs;
  for (const Formulation formulation :
       {Formulation::tight, Formulation::f1, Formulation::f1_x, Formulation::f2, Formulation::f2_x,
        Formulation::f2_y, Formulation::f2_z}) {
    options.formulation = formulation_named(name_of(formulation));
    EXPECT(near(solve(input, options).cost.value(), optimum));
    EXPECT(relaxation_bound(input, formulation, 1).value() < optimum + 1e-3);
  }
  EXPECT(version().starts_with("ucsolve "));
  input.load_mw[1] = 500;
  const Result refused = solve(input);
  EXPECT(refused.status == Status::infeasible && refused.diagnosis.at(0).rule == "load");
}

void rolling(const fs::path& folder) {
  const WindowReport report{1, 2, Status::optimal, 3, 4, true};
  EXPECT(report.first_period == 1 && report.last_period == 2 && report.status == Status::optimal &&
         report.gap == 3 && report.seconds == 4 && report.resumed);
  int windows = 0;
  const Rolling plan{2, 1, folder / "journal", [&](const WindowReport&) { ++windows; }};
  EXPECT(plan.window_h == 2 && plan.step_h == 1 && plan.on_window);
  const Rolled rolled = roll(small_case(), plan);
  EXPECT(near(rolled.result.cost.value(), optimum) && windows == 2);
  EXPECT((Rolled{rolled.result, 3}.periods_done == rolled.periods_done));
  clear_journal(plan.journal);
  EXPECT(!fs::exists(plan.journal));
}

void files(const fs::path& examples, const fs::path& folder) {
  const Case input = small_case();
  const Result result = solve(input, {.gap = 0});
  std::vector<std::string> warnings;
  require_writable(folder / "case.json");
  require_writable_folder(folder / "tables");
  write_case(folder / "case.json", input);
  write_case_tables(folder / "tables", input);
  write_starter_tables(folder / "starter");
  write_result(folder / "result.json", input, result);
  write_result_tables(folder / "results", input, result);
  write_report(folder / "report.html", input, result);
  for (const Case& again :
       {read_case(folder / "case.json"), read_case(folder / "tables", &warnings),
        parse_case(case_json(input), "text", &warnings)})
    EXPECT(near(solve(again).cost.value(), optimum));
  EXPECT(!read_case(folder / "starter").units.empty());
  EXPECT(read_series(folder / "tables/load.csv") == input.load_mw);
  EXPECT(read_series(folder / "tables/load.csv", "load_mw") == input.load_mw);
  EXPECT(read_result(folder / "result.json", input).cost == result.cost);
  EXPECT(parse_result(result_json(input, result), "text", input).cost == result.cost);
  EXPECT(read_start(folder / "result.json", input, &warnings).units.at(1).on.at(1) == 1);
  EXPECT(warnings.empty());

  const ModelSize size{1, 2, 3, 4};
  EXPECT(size.columns == 1 && size.integer_columns == 2 && size.rows == 3 && size.user_cuts == 4);
  EXPECT(export_model(folder / "model.mps", input).integer_columns > 0);
  EXPECT(export_model(folder / "model.lp", input, Formulation::f1_x, true).rows > 0);

  const SideTables tables{examples / "three-bus-load.csv", examples / "three-bus-units.csv"};
  EXPECT(tables.load_profile.stem() == "three-bus-load" && !tables.unit_table.empty());
  Case grid = read_case(examples / "three-bus.m", nullptr, tables);
  const RandomLoad drawn = random_load(grid, {}, 1, 1);
  EXPECT(drawn.peak_mw > 0 && drawn.usual.periods == grid.periods);
  const RandomLoad load{{"a"}, {"b"}, {"c"}, 1, 2};
  EXPECT(load.usual.name == "a" && load.lower.name == "b" && load.higher.name == "c" &&
         load.peak_mw == 1 && load.redraws == 2);
  EXPECT(study_all_outages(grid).empty() && grid.outages.size() == 3);
  EXPECT(paper_instance(paper_instances).units.size() == 187);
}

void errors() {
  EXPECT(InputError("a").what() == std::string("a"));
  EXPECT(std::string(InputError(std::vector<std::string>{"a", "b"}).what()).starts_with("a\nb"));
  try {
    read_case("no such file.json");
  } catch (const InputError& error) {
    const std::runtime_error& base = error;
    return EXPECT(std::string(base.what()).starts_with("no such file.json"));
  }
  EXPECT(false);
}

void inequalities() {
  using namespace cuts;
  const UnitLimits unit{8, 80, 10, 11, 15, 16, 5};
  EXPECT(unit.min_mw == 8 && unit.max_mw == 80 && unit.ramp_up == 10 && unit.ramp_down == 11 &&
         unit.startup_limit == 15 && unit.shutdown_limit == 16 && unit.min_up == 5);
  const Member member{Family::prop9, Direction::forward, 1, {2}, 3, 4, 5};
  EXPECT(name_of(member.family) == "prop9" && member.direction == Direction::forward &&
         member.period == 1 && member.lags[0] == 2 && member.eta == 3 && member.span == 4 &&
         member.lookahead == 5);
  const Term term{1, 2};
  const Cut stated{member, Row{{term}, {}}, 3};
  EXPECT(term.period == 1 && term.coefficient == 2 && term < (Term{2, 0}) &&
         stated.row.output[0] == term && stated.row.on.empty() && stated.violation == 3);
  const Point point{{0, 40, 40}, {0, 0.5, 0.5}};
  EXPECT(point.output[1] == 40 && point.on[1] == 0.5);
  const Cut cut = most_violated(unit, point, Family::prop1, Direction::backward, 1e-6).value();
  EXPECT(near(cut.violation, 32.5) && make_row(unit, 3, cut.member).value().on == cut.row.on);
  EXPECT(!is_claimed_facet(unit, 3, member) && !two_period_rows(unit, 3).empty() &&
         !fixed_pool(unit, 8).empty());
  EXPECT(!separate({unit}, {point}, 1e-6, 1).at(0).empty());
  for (const Family family :
       {Family::prop2, Family::prop3, Family::prop4, Family::prop5, Family::prop6, Family::prop11})
    EXPECT(name_of(family).starts_with("prop"));
}

}  // namespace

// The arguments are the folder of examples, and a folder of its own to make and to remove.
int main(int count, char** words) try {
  EXPECT(count == 3);
  const fs::path folder = words[2];
  fs::remove_all(folder);
  fs::create_directories(folder);
  case_fields();
  result_fields();
  solving();
  rolling(folder);
  files(words[1], folder);
  errors();
  inequalities();
  fs::remove_all(folder);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "Failed: " << error.what() << '\n';
  return 1;
}
