#include "ucsolve/export.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/tangents.hpp"
#include "case/validate.hpp"
#include "engine/model_file.hpp"
#include "export/model_names.hpp"
#include "files/file.hpp"
#include "model/all_limits.hpp"
#include "model/cut_source.hpp"
#include "search/record.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

// Gives every unit a column `on` and a column `power` in every period, also where the formulation
// has a constant or a sum in its place, and states the model's own constants through a column.
void add_reader_columns(Formulated& formulated, const Problem& problem) {
  Model& model = formulated.model;
  for (const GroupColumns& unit : formulated.groups) {
    model.own({"unit", unit.members.front()});
    for (int t = 0; t < problem.periods; ++t) {
      const Expr& on = unit.states.on[t];
      const Expr& power = unit.supply.output[t];
      if (on.is_constant()) model.named("on", t).column(on.constant, on.constant, true);
      const bool is_column = power.terms.size() == 1 &&
                             model.labels().value().columns[power.terms.front().column].kind ==
                                 std::string_view("power");
      if (is_column) continue;
      const double most = design_of(problem, unit.members).at(t).max_mw;
      model.add_as_row(equal(model.named("power", t).column(0, most, false), power));
    }
  }
  const Expr one = model.named(Label{"constant"}).column(1, 1, false);
  model.minimise(model.vectors().cost_offset * (one - 1));
  model.add_as_row(one >= (model.contradictory() ? 2 : 1));
}

void add_user_cuts(Formulated& formulated, const Problem& problem, const Recipe& recipe) {
  for (const GroupColumns& unit : formulated.groups) {
    formulated.model.own({"unit", unit.members.front()});
    for (auto& [family, row] : pool_of(problem, unit, recipe)) {
      row.body.merge_terms();
      // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): families are literals.
      if (formulated.model.most(row.body) > violation_mw && !row.body.is_constant())
        formulated.model.named(family.data()).add_as_row(std::move(row));
    }
  }
}

}  // namespace

ModelSize export_model(const std::filesystem::path& file, const Case& input,
                       Formulation formulation, bool user_cuts) {
  std::string ending = file.extension();
  for (char& letter : ending)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (ending != ".mps" && ending != ".lp")
    throw InputError(fmt::format("{}: a model's name must end in .mps or .lp.", file.string()));
  if (formulation == Formulation::automatic) formulation = Formulation::tight;
  const Recipe recipe = recipe_of(formulation);
  if (user_cuts && !recipe.paper_rows && !recipe.two_binary_rows)
    throw InputError(
        fmt::format("The formulation {} has no user cuts; f1-x, f2-x, f2-y and f2-z have.",
                    name_of(formulation)));
  validate(input);
  Record record(with_tangents(input), 0);
  record.connect(1);
  const Problem& problem = record.problem();
  watch_all_limits(problem);
  Model labelled;
  labelled.keep_labels();
  Formulated formulated = formulate(problem, recipe, std::move(labelled));
  add_reader_columns(formulated, problem);
  const Model& model = formulated.model;
  const int rows = model.rows().size();
  if (user_cuts) add_user_cuts(formulated, problem, recipe);

  const ModelNames names(input);
  const Model::Labels& labels = model.labels().value();
  ModelFile text{model, names.of(labels.columns), names.of(labels.rows), rows, names.legend()};
  text.comments.insert(
      text.comments.begin(),
      fmt::format(
          "Formulation {}, by ucsolve. The schedule is in on_UNIT_tPERIOD and power_UNIT_tPERIOD.",
          name_of(formulation)));
  if (has_quadratic_costs(input))
    text.comments.emplace_back(
        "Tangents stand in for the quadratic costs, so the optimum is a lower bound.");
  write_text(file, ending == ".mps" ? mps_text(text) : lp_text(text));
  return {model.vectors().columns(),
          static_cast<int>(std::count(model.integrality().begin(), model.integrality().end(), 1)),
          rows, model.rows().size() - rows};
}

}  // namespace ucsolve
