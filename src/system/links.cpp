// A link's flow is a column that enters the energy rows at each of its buses.
#include "system/system.hpp"

namespace ucsolve {
namespace {

class Links : public Rule {
 public:
  explicit Links(System& system) : columns_(system.link_columns) {
    const Problem& problem = system.problem();
    for (int index = 0; index < std::ssize(problem.links); ++index) {
      const Transfer& link = problem.links[index];
      std::vector<int>& columns = system.link_columns.emplace_back();
      for (int t = 0; t < problem.periods; ++t) {
        columns.push_back(system.vectors.columns());
        system.add_column({"link_flow", t, {"link", index}}, link.cost[t], link.low[t],
                          link.high[t]);
      }
    }
  }

  void close(System& system) override {
    const Problem& problem = system.problem();
    for (size_t link = 0; link < columns_.size(); ++link) {
      for (int t = 0; t < problem.periods; ++t) {
        for (const Weighted& site : problem.links[link].sites) {
          system.each_energy_row(site.index, t, [&](int row, double factor) {
            system.rows[row].terms.push_back(
                {columns_[link][t], factor * in_period(site.weight, t)});
          });
        }
      }
    }
  }

  void read(const Values& values, Plan& plan) const override {
    plan.links.assign(columns_.size(), {});
    for (size_t link = 0; link < columns_.size(); ++link) {
      for (const int column : columns_[link]) plan.links[link].push_back(values[column]);
    }
  }

 private:
  const std::vector<std::vector<int>>& columns_;
};

}  // namespace

std::unique_ptr<Rule> links_rule(System& system) { return std::make_unique<Links>(system); }

}  // namespace ucsolve
