#include <fmt/format.h>
#include <fmt/ranges.h>

#include <atomic>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "arguments.hpp"
#include "text.hpp"
#include "ucsolve/check.hpp"
#include "ucsolve/describe.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

enum ExitStatus { success = 0, fault = 1, bad_input = 2, infeasible = 3, no_schedule = 4 };

std::atomic<bool> interrupted = false;

// A closed pipe or a full disk on either stream must not cost the user the result file.
void show(std::FILE* stream, const std::string& text) {
  std::fputs(printable(text).c_str(), stream);
}

Case load(const Arguments& arguments) {
  std::vector<std::string> warnings;
  const auto show_warnings = [&] {
    for (const std::string& warning : warnings) show(stderr, fmt::format("warning: {}\n", warning));
  };
  try {
    Case input = read_case(arguments.files[0], &warnings, arguments.tables);
    if (arguments.all_outages) {
      const std::vector<std::string> skipped = study_all_outages(input);
      if (!skipped.empty())
        warnings.push_back(fmt::format("outages that would split the grid are skipped: {}.",
                                       fmt::join(skipped, ", ")));
    }
    show_warnings();
    return input;
  } catch (const InputError&) {
    show_warnings();
    throw;
  }
}

void require_place_for_output(const Arguments& arguments) {
  const std::string output = arguments.output.value_or("");
  for (const std::filesystem::path& source :
       {std::filesystem::path(arguments.files[0]), arguments.tables.load_profile,
        arguments.tables.unit_table}) {
    std::error_code ignored;
    if (std::filesystem::equivalent(output, source, ignored))
      throw InputError(
          fmt::format("{}: the output would replace an input; give -o another name.", output));
  }
  require_writable(output);
}

// Shows every new cost, and a new bound at growing intervals.
class ProgressPrinter {
 public:
  void operator()(const Progress& progress) {
    const bool due =
        !shown_ || progress.cost != shown_->cost || progress.seconds >= 0.5 + 1.1 * shown_->seconds;
    if (!due) return;
    show(stderr, (shown_ ? "" : progress_header()) + progress_line(progress));
    shown_ = progress;
  }

 private:
  std::optional<Progress> shown_;
};

ExitStatus run_solve(const Arguments& arguments) {
  const auto began = std::chrono::steady_clock::now();
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, [](int) { interrupted = true; });
  const Case input = load(arguments);
  if (arguments.output) require_place_for_output(arguments);
  Options options = arguments.options;
  const std::chrono::duration<double> reading = std::chrono::steady_clock::now() - began;
  options.time_limit_s = std::max(0.0, options.time_limit_s - reading.count());
  options.interrupted = [] { return interrupted.load(); };
  if (!arguments.quiet) options.on_progress = ProgressPrinter();

  const Result result = solve(input, options);
  if (arguments.output) write_result(*arguments.output, input, result);
  if (options.prices != Pricing::none && result.schedule && !result.prices)
    show(stderr, "warning: the run ended before the prices were found.\n");
  show(stdout, summary(input, result));
  if (result.schedule) return success;
  return result.status == Status::infeasible ? infeasible : no_schedule;
}

ExitStatus run_check(const Arguments& arguments) {
  constexpr size_t most_shown = 50;
  const Case input = load(arguments);
  const Result result = read_result(arguments.files[1], input);
  if (!result.schedule) {
    throw InputError(fmt::format("{}: there is no schedule to check; its status is {}.",
                                 arguments.files[1], name_of(result.status)));
  }
  Verdict verdict = check(input, *result.schedule);
  std::vector<std::string>& broken = verdict.violations;
  const double tolerance = 0.01 + 1e-6 * std::abs(verdict.cost);
  if (result.cost && std::abs(*result.cost - verdict.cost) > tolerance) {
    broken.push_back(fmt::format("The file's cost is {}, but its schedule costs {}.",
                                 money(*result.cost), money(verdict.cost)));
  }
  if (result.bound && *result.bound > verdict.cost + tolerance) {
    broken.push_back(fmt::format("The file's bound {} is above its schedule's cost {}.",
                                 money(*result.bound), money(verdict.cost)));
  }
  show(stdout, penalty_lines(verdict.penalties));
  for (size_t i = 0; i < std::min(broken.size(), most_shown); ++i) show(stdout, broken[i] + "\n");
  show(stdout, broken.empty() ? fmt::format("The schedule keeps every rule, and costs {}.\n",
                                            money(verdict.cost))
                              : fmt::format("Broken rules: {}.\n", broken.size()));
  return broken.empty() ? success : fault;
}

ExitStatus run_bound(const Arguments& arguments) {
  const std::optional<double> bound =
      relaxation_bound(load(arguments), arguments.options.formulation, arguments.options.threads);
  show(stdout, bound ? fmt::format("{{\"bound\": {}}}\n", *bound) : "{\"bound\": null}\n");
  if (!bound) show(stderr, "The relaxation is infeasible, so no schedule exists.\n");
  return bound ? success : infeasible;
}

ExitStatus run_convert(const Arguments& arguments) {
  const Case input = load(arguments);
  require_place_for_output(arguments);
  write_case(arguments.output.value_or(""), input);
  return success;
}

ExitStatus run(int argc, char** argv) {
  try {
    const Arguments arguments = parse_arguments(argc, argv);
    if (arguments.command == "solve") return run_solve(arguments);
    if (arguments.command == "check") return run_check(arguments);
    if (arguments.command == "bound") return run_bound(arguments);
    if (arguments.command == "convert") return run_convert(arguments);
    if (arguments.command == "info") show(stdout, describe(load(arguments)));
    if (arguments.command == "version") show(stdout, version() + "\n");
    if (arguments.command == "help") show(stdout, usage());
    return success;
  } catch (const InputError& error) {
    show(stderr, fmt::format("{}\n", error.what()));
    return bad_input;
  } catch (const std::exception& error) {
    show(stderr, fmt::format("Internal fault: {}.\n", error.what()));
    return fault;
  }
}

}  // namespace
}  // namespace ucsolve

int main(int argc, char** argv) {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const int status = ucsolve::run(argc, argv);
  const bool shown = std::fflush(stdout) == 0;
  if (!shown) std::perror("The standard output cannot be written");
  // A normal exit would wait for an engine step that outlived the time limit.
  std::_Exit(shown || status != ucsolve::success ? status : ucsolve::fault);
}
