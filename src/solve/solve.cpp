#include "solve/solve.hpp"

#include <fmt/format.h>

#include <chrono>

#include "case/tangents.hpp"
#include "case/validate.hpp"
#include "diagnosis/diagnosis.hpp"
#include "engine/engine.hpp"
#include "solve/quadratic.hpp"
#include "solve/run.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {

Result solve(const Case& input, const Options& options) {
  Result result = solve_undiagnosed(input, options);
  if (result.status != Status::infeasible) return result;
  const auto began = std::chrono::steady_clock::now();
  result.diagnosis = diagnose(input, solve_undiagnosed, options, result.seconds, 1);
  result.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  return result;
}

Result solve_undiagnosed(const Case& input, const Options& options) {
  if (!(options.gap >= 0 && options.gap <= 1)) {
    throw InputError(
        fmt::format("gap is {}, but must be from 0 to 1; 0.001 means 0.1%.", options.gap));
  }
  if (!(options.time_limit_s >= 0)) {
    throw InputError(
        fmt::format("the time limit is {}, but must be at least 0 seconds.", options.time_limit_s));
  }
  validate(input);
  if (has_quadratic_costs(input)) return solve_quadratic(input, options, run_stages);
  return run_stages(input, options);
}

std::string version() { return fmt::format("ucsolve {} ({})", UCSOLVE_VERSION, engine_version()); }

bool has_engine(Engine engine) { return engine == Engine::highs || cbc_version(); }

}  // namespace ucsolve
