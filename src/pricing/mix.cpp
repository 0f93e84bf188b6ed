// Each block's first entry moves to the right-hand side, and each other way through a stretch is a
// column of differences from it. So a settled block takes no room, and a stretch with only one
// other way needs no row.
#include "pricing/mix.hpp"

#include <algorithm>

#include "case/parallel.hpp"

namespace ucsolve {
namespace {

constexpr int most_idle_rounds = 3;
constexpr int no_row = -1;

bool needs_row(const Stretch& stretch) { return stretch.alternatives.size() > 2; }
Standing standing_of(const Alternative& alternative) {
  return alternative.idle == 0 ? Standing::basic : Standing::at_lower;
}

class MixLp {
 public:
  // Each system row has two slack columns, for what is bought and what is sold.
  MixLp(const Problem& problem, const PriceBox& box, const Basis& previous)
      : problem_(problem), box_(box) {
    const ByProduct demand = demand_of(problem);
    for (int at = 0; at < demand.size(); ++at) {
      const bool is_energy = at < problem.periods;
      row_of_.push_back(is_energy || demand[at] > 0 ? vectors_.rows() : no_row);
      if (row_of_.back() == no_row) continue;
      const double floor = box.centre[at] - box.radius[at];
      add_slack(vectors_.rows(), 1, box.centre[at] + box.radius[at], 0, no_limit);
      add_slack(vectors_.rows(), -1, -(is_energy ? floor : std::max(0.0, floor)), 0, no_limit);
      vectors_.add_row(demand[at], demand[at]);
    }
    for (int t = 0; t < problem.periods; ++t)
      add_slack(t, 1, 0, problem.renewable_min[t], problem.renewable_max[t]);
    basis_ = previous;
    basis_.columns.resize(system_columns_ = vectors_.columns(), Standing::at_lower);
    basis_.rows.resize(system_rows_ = vectors_.rows(), Standing::basic);
  }

  void add_block(const Block& block, const std::vector<Stretch>& stretches) {
    const double max_mw = problem_.plants[block.members.front()].design.max_mw;
    const Column& key = *block.entries.front().column;
    for (int t = 0; t < problem_.periods; ++t) {
      vectors_.cost_offset += block.count() * key.cost[t];
      if (!key.trajectory.on[t]) continue;
      for_rows(t, key.trajectory.power[t], key.reserve[t], max_mw, [&](int row, double mw) {
        vectors_.row_upper[row] = vectors_.row_lower[row] -= block.count() * mw;
      });
    }
    for (const Stretch& stretch : stretches) {
      for (size_t other = 1; other < stretch.alternatives.size(); ++other) {
        const Column& column = *block.entries[stretch.alternatives[other].entry].column;
        double cost = 0;
        for (int t = stretch.first; t < stretch.end; ++t) {
          cost += column.cost[t] - key.cost[t];
          for_rows(t, column.trajectory.power[t] - key.trajectory.power[t],
                   column.reserve[t] - key.reserve[t],
                   max_mw * (column.trajectory.on[t] - key.trajectory.on[t]),
                   [&](int row, double mw) { columns_.push(row, mw); });
        }
        if (needs_row(stretch)) columns_.push(vectors_.rows(), 1);
        columns_.end_line();
        vectors_.add_column(cost, 0, block.count());
        basis_.columns.push_back(standing_of(stretch.alternatives[other]));
      }
      if (!needs_row(stretch)) continue;
      vectors_.add_row(-no_limit, block.count());
      basis_.rows.push_back(Standing::basic);
    }
  }

  std::optional<Mix> solve(const StopSignal& stop) {
    Lp lp(vectors_, columns_);
    lp.without_presolve();
    lp.set_basis(basis_);
    if (lp.solve(stop) != Outcome::solved) return {};
    values_ = lp.values();
    basis_ = lp.basis();
    Mix mix{lp.objective(),
            Prices(problem_.periods),
            ByProduct(problem_.periods),
            {{basis_.columns.begin(), basis_.columns.begin() + system_columns_},
             {basis_.rows.begin(), basis_.rows.begin() + system_rows_}}};
    const std::vector<double> duals = lp.row_duals();
    for (int at = 0; at < mix.duals.size(); ++at) {
      if (row_of_[at] == no_row) continue;
      const size_t row = row_of_[at];
      const bool is_energy = at < problem_.periods;
      mix.duals[at] = is_energy ? duals[row] : std::max(0.0, duals[row]);
      // A surplus of reserve or capacity is no imbalance, unless the box pays for it.
      mix.imbalance[at] =
          values_[2 * row] +
          (is_energy || box_.centre[at] > box_.radius[at] ? values_[2 * row + 1] : 0);
    }
    next_column_ = system_columns_;
    next_row_ = system_rows_;
    return mix;
  }

  // To be called after `solve` for each stretch, in the order in which they were added.
  void read(Stretch& stretch, double count) {
    const auto age = [](Alternative& alternative, bool basic) {
      alternative.idle = static_cast<Idleness>(basic ? 0 : alternative.idle + 1);
    };
    Alternative& key = stretch.alternatives.front();
    key.weight = count;
    bool key_is_basic = !needs_row(stretch) || basis_.rows[next_row_++] == Standing::basic;
    for (size_t other = 1; other < stretch.alternatives.size(); ++other, ++next_column_) {
      Alternative& alternative = stretch.alternatives[other];
      alternative.weight = std::max(0.0, values_[next_column_]);
      key.weight -= alternative.weight;
      age(alternative, basis_.columns[next_column_] != Standing::at_lower);
      if (basis_.columns[next_column_] == Standing::at_upper) key_is_basic = false;
    }
    age(key, key_is_basic);
  }

 private:
  void add_slack(int row, double sign, double cost, double lower, double upper) {
    vectors_.add_column(cost, lower, upper);
    columns_.push(row, sign);
    columns_.end_line();
  }

  template <class Visit>
  void for_rows(int t, double energy, double reserve, double capacity, const Visit& visit) const {
    int at = t;
    for (const double mw : {energy, reserve, capacity}) {
      if (row_of_[at] != no_row && std::abs(mw) > 1e-8) visit(row_of_[at], mw);
      at += problem_.periods;
    }
  }

  const Problem& problem_;
  const PriceBox& box_;
  std::vector<int> row_of_;  // For each place of a `ByProduct`.
  Vectors vectors_;
  SparseLines columns_;
  Basis basis_;
  Values values_;
  int system_columns_ = 0;
  int system_rows_ = 0;
  int next_column_ = 0;
  int next_row_ = 0;
};

}  // namespace

std::optional<Mix> solve_mix(const Problem& problem, std::vector<Block>& blocks,
                             const PriceBox& box, const Mix& previous, int threads,
                             const StopSignal& stop) {
  const int count = static_cast<int>(blocks.size());
  std::vector<std::vector<Stretch>> stretches(count);
  for_each_parallel(count, threads, [&](int b, int /*thread*/) {
    stretches[b] = find_stretches(problem.plants[blocks[b].members.front()], blocks[b]);
  });
  MixLp lp(problem, box, previous.system_basis);
  for (int b = 0; b < count; ++b) lp.add_block(blocks[b], stretches[b]);
  std::optional<Mix> mix = lp.solve(stop);
  if (!mix) return {};
  for (int b = 0; b < count; ++b) {
    for (Stretch& stretch : stretches[b]) lp.read(stretch, blocks[b].count());
  }
  for_each_parallel(count, threads, [&](int b, int /*thread*/) {
    recombine(blocks[b], std::move(stretches[b]), most_idle_rounds);
  });
  return mix;
}

}  // namespace ucsolve
