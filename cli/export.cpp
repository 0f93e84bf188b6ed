#include "ucsolve/export.hpp"

#include <fmt/format.h>

#include "commands.hpp"
#include "common.hpp"
#include "outputs.hpp"

namespace ucsolve {

ExitStatus run_export(const Arguments& arguments) {
  const std::string& output = required_output(arguments, "model.mps or -o model.lp");
  const Case input = load(arguments);
  require_place_for_output(arguments, output, Content::model);
  const ModelSize size =
      export_model(output, input, arguments.options.formulation, arguments.user_cuts);
  show(stdout,
       fmt::format(R"({{"columns": {}, "integer_columns": {}, "rows": {}, "user_cuts": {}}})",
                   size.columns, size.integer_columns, size.rows, size.user_cuts) +
           "\n");
  return success;
}

}  // namespace ucsolve
