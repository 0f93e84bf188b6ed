// Each block's first entry moves to the right-hand side, and each other way through a stretch is a
// column of differences from it. So a settled block takes no room, and a stretch with only one
// other way needs no row.
#include "decomposition/mix.hpp"

#include <algorithm>

#include "threads/parallel.hpp"

namespace ucsolve {
namespace {

constexpr int most_idle_rounds = 3;

bool needs_row(const Stretch& stretch) { return stretch.alternatives.size() > 2; }
Standing standing_of(const Alternative& alternative) {
  return alternative.idle == 0 ? Standing::basic : Standing::at_lower;
}

class MixLp {
 public:
  // Each row with a box has two slack columns, for what is bought and what is sold.
  MixLp(const PriceBox& box, const Mix& previous)
      : system_(*box.centre.system),
        problem_(system_.problem()),
        box_(box),
        vectors_(system_.vectors),
        basis_(previous.system_basis) {
    std::vector<std::vector<std::pair<int, double>>> by_column(vectors_.columns());
    for (int row = 0; row < vectors_.rows(); ++row) {
      for (const auto& [column, coefficient] : system_.rows[row].terms)
        by_column[column].emplace_back(row, coefficient);
    }
    for (const auto& entries : by_column) {
      for (const auto& [row, coefficient] : entries) columns_.push(row, coefficient);
      columns_.end_line();
    }
    for (int row = 0; row < vectors_.rows(); ++row) {
      if (box.radius[row] == 0) continue;
      const double floor = box.centre.duals[row] - box.radius[row];
      add_slack(row, 1, box.centre.duals[row] + box.radius[row]);
      add_slack(row, -1, -(is_equation(row) ? floor : std::max(0.0, floor)));
      vectors_.row_upper[row] = vectors_.row_lower[row];
    }
    basis_.rows.resize(next_row_ = vectors_.rows(), Standing::basic);
    basis_.columns.resize(system_.vectors.columns(), Standing::at_lower);
    basis_.columns.insert(basis_.columns.end(), previous.slack_basis.begin(),
                          previous.slack_basis.end());
    basis_.columns.resize(next_column_ = vectors_.columns(), Standing::at_lower);
  }

  void add_block(const Block& block, const std::vector<Stretch>& stretches) {
    const Design& design = problem_.plants[block.members.front()].design;
    const Column& key = *block.entries.front().column;
    for (int t = 0; t < problem_.periods; ++t) {
      vectors_.cost_offset += block.count() * key.cost[t];
      if (!key.trajectory.on[t]) continue;
      for_rows(design, t, key.trajectory.power[t], key.reserve[t], 1, [&](int row, double mw) {
        vectors_.row_upper[row] = vectors_.row_lower[row] -= block.count() * mw;
      });
    }
    for (const Stretch& stretch : stretches) {
      for (size_t other = 1; other < stretch.alternatives.size(); ++other) {
        const Column& column = *block.entries[stretch.alternatives[other].entry].column;
        double cost = 0;
        for (int t = stretch.first; t < stretch.end; ++t) {
          cost += column.cost[t] - key.cost[t];
          for_rows(design, t, column.trajectory.power[t] - key.trajectory.power[t],
                   column.reserve[t] - key.reserve[t],
                   column.trajectory.on[t] - key.trajectory.on[t],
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
    if (lp.solve(stop) != Outcome::solved) {
      // A start from the last basis now and then runs into numerical trouble.
      lp = Lp(vectors_, columns_);
      if (lp.solve(stop) != Outcome::solved) return {};
    }
    values_ = lp.values();
    basis_ = lp.basis();
    const int rows = system_.vectors.rows();
    int slack = system_.vectors.columns();
    const auto standings = basis_.columns.begin();
    Mix mix{lp.objective(),
            lp.objective(),
            lp.row_duals(),
            Series(rows, 0),
            {values_.begin(), values_.begin() + slack},
            {{standings, standings + slack}, {basis_.rows.begin(), basis_.rows.begin() + rows}},
            {standings + slack, standings + next_column_}};
    mix.duals.resize(rows);
    for (int row = 0; row < rows; ++row) {
      if (!is_equation(row)) mix.duals[row] = std::max(0.0, mix.duals[row]);
      if (box_.radius[row] == 0) continue;
      // An inequality's surplus breaks no rule, but if the box pays for it, that holds the price
      // back.
      const bool counts = is_equation(row) || box_.centre.duals[row] > box_.radius[row];
      mix.imbalance[row] = values_[slack] - (counts ? values_[slack + 1] : 0);
      if (!is_equation(row)) mix.real_cost -= vectors_.cost[slack + 1] * values_[slack + 1];
      if (values_[slack] + (is_equation(row) ? values_[slack + 1] : 0) > balanced_mw)
        mix.real_cost = no_limit;
      slack += 2;
    }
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
  bool is_equation(int row) const { return system_.vectors.row_upper[row] < no_limit; }

  void add_slack(int row, double sign, double cost) {
    vectors_.add_column(cost, 0, no_limit);
    columns_.push(row, sign);
    columns_.end_line();
  }

  template <class Visit>
  void for_rows(const Design& design, int t, double energy, double reserve, int on,
                const Visit& visit) const {
    const auto enter = [&](int row, double mw) {
      if (row != none && std::abs(mw) > 1e-8) visit(row, mw);
    };
    if (energy != 0) {
      for (const EnergyRow& row : system_.energy_rows[t])
        enter(row.row, energy * system_.factor(row, design.site));
    }
    enter(system_.reserve_row(design, t), reserve);
    enter(system_.capacity_rows[t], on * design.at(t).max_mw);
  }

  const System& system_;
  const Problem& problem_;
  const PriceBox& box_;

  Vectors vectors_;
  SparseLines columns_;
  Basis basis_;
  Values values_;

  int next_column_ = 0;
  int next_row_ = 0;
};

}  // namespace

std::optional<Mix> solve_mix(std::vector<Block>& blocks, const PriceBox& box, const Mix& previous,
                             int threads, const StopSignal& stop) {
  const Problem& problem = box.centre.system->problem();
  const int count = static_cast<int>(blocks.size());
  std::vector<std::vector<Stretch>> stretches(count);
  for_each_parallel(count, threads, [&](int b, int /*thread*/) {
    stretches[b] = find_stretches(problem.plants[blocks[b].members.front()], blocks[b]);
  });
  MixLp lp(box, previous);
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
