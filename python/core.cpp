// The bridge to Python. Cases and results cross it as the text of their files, so the formats are
// the one definition of both. No function holds the interpreter's lock while it works.
#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "case/fields.hpp"
#include "case/scenarios.hpp"
#include "ucsolve/cuts.hpp"
#include "ucsolve/describe.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/export.hpp"
#include "ucsolve/io.hpp"
#include "ucsolve/roll.hpp"

namespace nb = nanobind;

namespace ucsolve {
namespace {

using std::string;
using Path = std::filesystem::path;
using Number = std::optional<double>;
using Warn = std::function<void(const string&)>;

Case case_of(const string& json) { return parse_case(json, "case"); }

// The warnings are passed on even if a fault follows them.
template <class Read>
Case read_with_warnings(const Warn& warn, const Read& read) {
  std::vector<string> warnings;
  try {
    Case input = read(&warnings);
    std::for_each(warnings.begin(), warnings.end(), warn);
    return input;
  } catch (const InputError&) {
    std::for_each(warnings.begin(), warnings.end(), warn);
    throw;
  }
}

template <class Read>
string case_as_read(bool all_outages, const Warn& warn, const Read& read) {
  Case input = read_with_warnings(warn, read);
  for (const string& line : all_outages ? study_all_outages(input) : std::vector<string>())
    warn("the outage of " + line + " would split the grid, and is skipped.");
  return case_json(input);
}

using Versions = std::map<string, int>;

// The keys of a case, and those of its lists' entries, with the first version that has each.
std::pair<Versions, Versions> case_keys() {
  std::pair<Versions, Versions> keys;
  each_field<Case>([&]<class Value>(const Field<Value Case::*>& field) {
    keys.first.emplace(field.key, field.version);
    if constexpr (requires { typename Value::value_type; }) {
      for (const FieldSpec& inner : fields_of<typename Value::value_type>())
        keys.second.emplace(inner.key, inner.version);
    }
  });
  return keys;
}

using States = std::map<string, std::vector<int>>;

// A unit that is not among them has no states.
Schedule schedule_of(const States& states, const Case& input) {
  Schedule schedule;
  for (const Unit& unit : input.units) {
    const auto known = states.find(unit.name);
    schedule.units.push_back({known == states.end() ? std::vector<int>() : known->second});
  }
  return schedule;
}

struct Settings {
  double gap;
  double time_limit_s;
  int threads;
  string formulation;
  bool on_cbc;
  bool from_pool;
  bool bare_engine;
  int prices;
  std::optional<States> start;
};

Options options_of(const Settings& settings, const Case& input, const std::function<bool()>& stop) {
  Options options{.gap = settings.gap,
                  .time_limit_s = settings.time_limit_s,
                  .threads = settings.threads,
                  .formulation = formulation_named(settings.formulation),
                  .prices = static_cast<Pricing>(settings.prices),
                  .engine = settings.on_cbc ? Engine::cbc : Engine::highs,
                  .cutting = settings.from_pool ? Cutting::pool : Cutting::separation,
                  .bare_engine = settings.bare_engine};
  // Only the main thread sees signals, and only while it runs Python code, which `stop` is.
  options.interrupted = stop;
  if (settings.start) options.start = schedule_of(*settings.start, input);
  return options;
}

string solve_text(const string& json, const Settings& settings, const Warn& warn,
                  const std::function<bool()>& stop,
                  const std::function<void(double, Number, Number, Number)>& on_progress,
                  bool compare) {
  const Case input =
      read_with_warnings(warn, [&](auto* warnings) { return parse_case(json, "case", warnings); });
  Options options = options_of(settings, input, stop);
  options.compare = compare;
  options.on_progress = [&](const Progress& now) {
    on_progress(now.seconds, now.cost, now.bound, now.gap);
  };
  return result_json(input, solve(input, options));
}

string evaluate_text(const string& json, const Settings& settings, const Warn& warn,
                     const std::function<bool()>& stop, const States& commitment) {
  const Case input =
      read_with_warnings(warn, [&](auto* warnings) { return parse_case(json, "case", warnings); });
  return result_json(
      input, evaluate(input, schedule_of(commitment, input), options_of(settings, input, stop)));
}

States commitment_in(const Path& file, const string& json) {
  const Case input = case_of(json);
  const Schedule schedule = read_start(file, input);
  States states;
  for (size_t g = 0; g < input.units.size(); ++g)
    states[input.units[g].name] = schedule.units[g].on;
  return states;
}

std::pair<string, int> roll_text(
    const string& json, const Settings& settings, const Warn& warn,
    const std::function<bool()>& stop, double window_h, double step_h,
    const std::optional<Path>& journal,
    const std::function<void(int, int, string, Number, double, bool)>& on_window) {
  const Case input =
      read_with_warnings(warn, [&](auto* warnings) { return parse_case(json, "case", warnings); });
  const auto report = [&](const WindowReport& w) {
    on_window(w.first_period, w.last_period, string(name_of(w.status)), w.gap, w.seconds,
              w.resumed);
  };
  const Rolled rolled = roll(input, {window_h, step_h, journal.value_or(Path()), report},
                             options_of(settings, input, stop));
  return {result_json(input, rolled.result), rolled.periods_done};
}

using Terms = std::map<int, double>;

std::vector<std::tuple<string, bool, int, Terms, Terms, double>> separate_unit(
    const std::tuple<double, double, double, double, double, double, int>& limits,
    const std::vector<double>& output, const std::vector<double>& on, double tolerance) {
  const auto terms = [](const std::vector<cuts::Term>& row) {
    Terms by_period;
    for (const auto& [period, coefficient] : row) by_period[period] = coefficient;
    return by_period;
  };
  const auto& [low, high, up, down, startup, shutdown, min_up] = limits;
  const auto all =
      cuts::separate({{low, high, up, down, startup, shutdown, min_up}}, {{output, on}}, tolerance);
  std::vector<std::tuple<string, bool, int, Terms, Terms, double>> found;
  for (const auto& [member, row, violation] : all.front())
    found.emplace_back(name_of(member.family), member.direction == cuts::Direction::forward,
                       member.period, terms(row.output), terms(row.on), violation);
  return found;
}

void bind(nb::module_& module) {
  const nb::call_guard<nb::gil_scoped_release> unlocked;
  const nb::exception<InputError> input_error(module, "InputError", PyExc_ValueError);
  nb::class_<Settings>(module, "Settings")
      .def(
          nb::init<double, double, int, string, bool, bool, bool, int, decltype(Settings::start)>(),
          nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
          nb::arg().none());

  module.def("version", version);
  module.def("keys", case_keys);
  module.def(
      "spelt_out",
      [](const string& json, const Warn& warn) {
        return case_json(read_with_warnings(
            warn, [&](auto* warnings) { return parse_case(json, "case", warnings); }));
      },
      unlocked);
  module.def(
      "scenario_case",
      [](const string& json, const string& name) -> std::optional<string> {
        const Case input = case_of(json);
        const auto found = std::ranges::find(input.scenarios, name, &Scenario::name);
        if (found == input.scenarios.end()) return {};
        return case_json(scenario_case(input, static_cast<int>(found - input.scenarios.begin())));
      },
      unlocked);
  module.def("solve", solve_text, unlocked);
  module.def("roll", roll_text, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg().none(), nb::arg(), unlocked);
  module.def("evaluate", evaluate_text, unlocked);
  module.def("read_commitment", commitment_in, unlocked);
  module.def("clear_journal", clear_journal, unlocked);
  module.def("separate", separate_unit, unlocked);
  module.def(
      "bound",
      [](const string& json, const string& name, int threads) {
        return relaxation_bound(case_of(json), formulation_named(name), threads);
      },
      unlocked);
  module.def(
      "describe", [](const string& json) { return describe(case_of(json)); }, unlocked);

  module.def(
      "read_case",
      [](const Path& file, const string& load_profile, const string& unit_table, bool all_outages,
         const Warn& warn, bool dc_lines, bool interface_limits) {
        return case_as_read(all_outages, warn, [&](auto* warnings) {
          return read_case(file, warnings, {load_profile, unit_table, dc_lines, interface_limits});
        });
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg("dc_lines") = false,
      nb::arg("interface_limits") = false, unlocked);
  module.def(
      "read_scenarios",
      [](const std::vector<Path>& files, bool all_outages, const Warn& warn) {
        return case_as_read(all_outages, warn,
                            [&](auto* warnings) { return read_scenarios(files, warnings); });
      },
      unlocked);
  module.def(
      "write_case",
      [](const Path& path, const string& json, bool as_tables) {
        if (as_tables) return save_case_tables(path, case_of(json));
        write_case(path, case_of(json));
        return std::vector<string>();
      },
      unlocked);
  module.def(
      "write_tables",
      [](const Path& folder, const string& json, const string& result) {
        const Case input = case_of(json);
        return save_result_tables(folder, input, parse_result(result, "result", input));
      },
      unlocked);
  module.def(
      "export",
      [](const Path& file, const string& json, const string& name, bool user_cuts) {
        export_model(file, case_of(json), formulation_named(name), user_cuts);
      },
      unlocked);

  module.def(
      "read_result",
      [](const Path& file, const string& json) {
        const Case input = case_of(json);
        return result_json(input, read_result(file, input));
      },
      unlocked);
  module.def(
      "check",
      [](const string& json, const string& result) {
        const Case input = case_of(json);
        const Verdict verdict = check_result(input, parse_result(result, "result", input));
        return std::pair(verdict.violations, verdict.cost);
      },
      unlocked);
  module.def(
      "summary",
      [](const string& json, const string& result) {
        const Case input = case_of(json);
        return summary(input, parse_result(result, "result", input));
      },
      unlocked);
  for (const auto& [name, writer] :
       {std::pair{"write_result", &write_result}, {"write_report", &write_report}}) {
    module.def(
        name,
        [write = writer](const Path& path, const string& json, const string& result) {
          const Case input = case_of(json);
          write(path, input, parse_result(result, "result", input));
        },
        unlocked);
  }
}

}  // namespace
}  // namespace ucsolve

NB_MODULE(_core, module) { ucsolve::bind(module); }  // NOLINT
