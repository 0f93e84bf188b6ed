#include <fmt/format.h>

#include "commands.hpp"
#include "common.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {

ExitStatus run_bound(const Arguments& arguments) {
  if (arguments.options.engine != Engine::highs)
    throw InputError("bound solves only LPs, and solves them on highs; leave out --engine.");
  const std::optional<double> bound =
      relaxation_bound(load(arguments), arguments.options.formulation, arguments.options.threads);
  show(stdout, bound ? fmt::format("{{\"bound\": {}}}\n", *bound) : "{\"bound\": null}\n");
  if (!bound) show(stderr, "The relaxation is infeasible, so no schedule exists.\n");
  return bound ? success : infeasible;
}

}  // namespace ucsolve
