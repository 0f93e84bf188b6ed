#include "solve/two_stage.hpp"

#include <fmt/format.h>

#include <future>

#include "case/wording.hpp"
#include "diagnosis/screen.hpp"
#include "model/cut_source.hpp"
#include "scenarios/benders.hpp"
#include "scenarios/extensive.hpp"
#include "scenarios/extensive_search.hpp"
#include "solve/engine_milp.hpp"
#include "solve/run.hpp"
#include "threads/parallel.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

// These are of all second stages together. A search takes about 4 kB a column.
constexpr double most_searched_columns = 2e6;
constexpr double most_confirmed_columns = 2e5;

// A recipe's cuts in every scenario. It points into the extensive form.
Separator cuts_of(const Extensive& extensive, const Method& method, int threads,
                  const std::function<void(const CutSource::Tally&)>& on_cuts) {
  const auto sources = std::make_shared<std::deque<CutSource>>();
  for (int s = 0; s < extensive.scenarios(); ++s) {
    const Formulated& part = extensive.part(s);
    sources->emplace_back(part, part.system->problem(), recipe_of(method.formulation),
                          method.cutting, threads);
  }
  return extensive.separator([sources, on_cuts](int s, const Values& values) {
    return (*sources)[s].separator(on_cuts)(values);
  });
}

// A solution that breaks a line limit means a new run, with that limit in the model.
Outcome attempt(const TwoStage& work, const Method& method, bool presolve) {
  Record& record = work.record;
  const Recipe recipe = recipe_of(method.formulation);
  const bool on_cbc = method.engine == Engine::cbc;
  while (true) {
    Extensive extensive(work.scenarios, recipe, record.stop_signal());
    if (record.over()) return Outcome::unfinished;
    MilpSettings settings = milp_settings(record, method, presolve);
    if (recipe.paper_rows || recipe.two_binary_rows) {
      settings.separate = cuts_of(extensive, method, on_cbc ? 1 : method.threads,
                                  [&](const CutSource::Tally& cuts) {
                                    record.count({0, cuts});
                                  });
      if (!on_cbc) record.claim(tighten(extensive.model(), settings.separate, settings.stop).bound);
    }
    settings.on_solution = [&](const Values& values, double) {
      // The engine may not be entered again from the thread of its own callback.
      std::async(std::launch::async, [&] { extensive.offer(work, values); }).get();
    };
    const Outcome outcome =
        (on_cbc ? solve_milp_on_cbc : solve_milp)(extensive.model(), settings).outcome;
    if (outcome == Outcome::solved) record.settle();
    if (record.over() || outcome != Outcome::solved || extensive.is_current()) return outcome;
  }
}

void screen(const TwoStage& work) {
  for_each_parallel(static_cast<int>(work.scenarios.size()), work.threads, [&](int s, int) {
    const ScenarioProblem& scenario = work.scenarios[s];
    if (!work.record.over() && !quick_reasons(scenario.input, scenario.problem).empty())
      work.record.prove_infeasible();
  });
}

// True if it finds that there is no schedule.
bool decompose(const TwoStage& work, const TwoStageRoute& route) {
  Record& record = work.record;
  std::optional<Benders> benders;
  Outcome outcome = Outcome::unfinished;
  record.run_stage("scenarios' models", [&] { benders.emplace(work, route); });
  record.run_stage("Benders cuts",
                   [&] { outcome = benders.value().relax(benders.value().tolerance(), true); });
  if (outcome == Outcome::solved && route.searches_master)
    record.run_stage("branch and cut", [&] { outcome = benders.value().search(); });
  if (record.over()) return false;
  const double columns = benders.value().columns();
  // The engine's second opinion is not to be had in a reasonable time.
  if (outcome == Outcome::infeasible && !record.best() && columns > most_confirmed_columns)
    record.prove_infeasible();
  if (columns > most_searched_columns) {
    record.give_up(
        fmt::format("only one model of all scenarios could close the gap, and that would have {} "
                    "columns, where {} is the limit",
                    grouped(columns, 0), grouped(most_searched_columns, 0)));
  }
  // A gap is left by integers in the second stage, by slow cuts, and by numerical trouble.
  if (outcome != Outcome::infeasible) {
    record.run_stage("extensive form", [&] {
      const std::vector<Commitment> rules = benders.value().settled_states();
      benders.reset();
      outcome = search_extensive(work, rules);
    });
  }
  return outcome == Outcome::infeasible && !record.best();
}

}  // namespace

void solve_in_two_stages(Record& record, const Method& method, const std::optional<Schedule>& start,
                         const TwoStageRoute& route) {
  TwoStage work{record, {}, run_stages, method.threads};
  record.run_stage("network and screening", [&] {
    work.scenarios = scenario_problems(record, method.threads);
    screen(work);
  });
  if (start) record.run_stage("given start", [&] { work.begin_from(*start); });
  const bool decomposes = method.formulation == Formulation::automatic;
  const Turn turn{.found_infeasible = decomposes && decompose(work, route)};
  record.run_stage("engine's MILP", [&] {
    try {
      solve_on_engine(
          record, decomposes ? Method{Formulation::tight, method.threads} : method, turn,
          [&](const Method& own, bool presolve) { return attempt(work, own, presolve); });
    } catch (const TooLarge& fault) {
      if (decomposes) throw;
      throw InputError(std::string(fault.what()) + " Use the formulation auto.");
    }
  });
}

std::optional<double> two_stage_bound(Record& record, Formulation formulation, int threads) {
  const TwoStage work{record, scenario_problems(record, threads), run_stages, threads};
  Outcome outcome = Outcome::unfinished;
  if (formulation == Formulation::automatic) {
    outcome = Benders(work, {.small_extensive_columns = 0}).relax(1e-8, false);
    if (outcome == Outcome::solved || record.best()) return record.bound();
  }
  while (formulation != Formulation::automatic) {
    Extensive extensive(work.scenarios, recipe_of(formulation), {});
    const Relaxation relaxation =
        tighten(extensive.model(), cuts_of(extensive, {formulation}, threads, {}), {});
    outcome = relaxation.outcome;
    if (outcome != Outcome::solved) break;
    if (!extensive.lacks_limits(relaxation.values)) return relaxation.bound;
  }
  if (outcome == Outcome::infeasible) return {};
  throw std::runtime_error("the engine could not solve the relaxation");
}

}  // namespace ucsolve
