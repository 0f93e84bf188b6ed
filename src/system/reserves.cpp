// Spinning reserves. With one reserve, the units' headroom goes straight into its row. With
// several, each class of units has a row, from which columns hand its headroom on to its reserves.
#include "system/system.hpp"

namespace ucsolve {
namespace {

// A bound at the amount itself would take a share of its row's price.
double well_above(double mw) { return mw + 1; }

class Reserves : public Rule {
 public:
  explicit Reserves(System& system) {
    const Problem& problem = system.problem();
    for (const std::vector<int>& given : problem.reserve_classes) {
      if (problem.reserves.size() > 1)
        allocation_.emplace_back(given.size(), std::vector<Expr>(problem.periods));
    }
    for (int t = 0; t < problem.periods; ++t) {
      for (int r = 0; r < std::ssize(problem.reserves); ++r) add_requirement(system, r, t);
      if (problem.reserves.size() == 1 && !system.class_rows.empty())
        system.class_rows[0][t] = system.requirement_rows[0][t];
      for (size_t c = 0; c < allocation_.size(); ++c) add_class(system, c, t);
    }
  }

  void read(const Values& values, Plan& plan) const override {
    plan.allocation.clear();
    for (const auto& by_reserve : allocation_) {
      Table& table = plan.allocation.emplace_back();
      for (const std::vector<Expr>& series : by_reserve) table.push_back(values_of(series, values));
    }
  }

 private:
  static void add_requirement(System& system, int r, int t) {
    const Requirement& reserve = system.problem().reserves[r];
    if (reserve.mw[t] <= 0) return;
    const Owner owner{"reserve", r};
    const Expr missing = reserve.shortfall_cost < no_limit
                             ? system.add_column({"shortfall", t, owner}, reserve.shortfall_cost, 0,
                                                 well_above(reserve.mw[t]))
                             : Expr();
    system.shortfall[t] += missing;
    system.requirement_rows[r][t] =
        system.add_row({"requirement", t, owner}, missing, reserve.mw[t]);
  }

  void add_class(System& system, size_t c, int t) {
    const Problem& problem = system.problem();
    Expr handed_on;
    for (size_t k = 0; k < allocation_[c].size(); ++k) {
      const int r = problem.reserve_classes[c][k];
      const int row = system.requirement_rows[r][t];
      if (row == none) continue;
      handed_on += allocation_[c][k][t] = system.add_column({"allocation", t, {"reserve", r}}, 0, 0,
                                                            well_above(problem.reserves[r].mw[t]));
      system.rows[row] += allocation_[c][k][t];
    }
    if (!handed_on.is_zero())
      system.class_rows[c][t] = system.add_row({"headroom", t}, -1 * handed_on, 0);
  }

  std::vector<std::vector<std::vector<Expr>>> allocation_;  // Laid out as in a plan.
};

}  // namespace

std::unique_ptr<Rule> reserves_rule(System& system) { return std::make_unique<Reserves>(system); }

}  // namespace ucsolve
