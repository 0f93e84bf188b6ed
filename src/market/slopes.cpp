// A slope is the optimum of an LP over the tangent cone of the solution: only the rows that bind,
// and only the bounds that are met. That LP falls into parts which share no column, often one a
// period, and a part without a degenerate basic variable needs no solve at all.
#include "market/slopes.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace ucsolve {
namespace {

constexpr double least_move = 1e-7;
constexpr double least_pivot = 1e-6;

// The ways in which a column, or a row's activity, can move from where it is.
struct Freedom {
  bool down = false;
  bool up = false;

  bool both() const { return down && up; }
  bool any() const { return down || up; }
  bool allows(double move) const {
    return (down || move > -least_move) && (up || move < least_move);
  }
};

Freedom freedom_at(double value, double lower, double upper) {
  const double tolerance = 1e-7 + 1e-10 * std::abs(value);
  return {value > lower + tolerance, value < upper - tolerance};
}

struct Variable {
  Freedom freedom;
  bool basic = false;
  double reduced_cost = 0;  // For a row, its dual.
};

// The solution, as the cone sees it.
struct Vertex {
  Vertex(const Model& model, const Lp& lp) : matrix(model.rows()) {
    const Vectors& vectors = model.vectors();
    const Values values = lp.values();
    const Basis basis = lp.basis();
    const auto variable = [](Freedom freedom, Standing standing, double cost) {
      const bool basic = standing == Standing::basic || freedom.both();
      // Within the engine's tolerance, a move could seem to pay.
      const bool pays = (freedom.up && cost < 0) || (freedom.down && cost > 0);
      return Variable{freedom, basic, basic || pays ? 0 : cost};
    };
    const Values costs = lp.reduced_costs();
    for (int j = 0; j < vectors.columns(); ++j) {
      columns.push_back(
          variable(freedom_at(values[j], vectors.column_lower[j], vectors.column_upper[j]),
                   basis.columns[j], costs[j]));
    }
    const Values duals = lp.row_duals();
    for (int i = 0; i < vectors.rows(); ++i) {
      rows.push_back(
          variable(freedom_at(matrix.dot(i, values), vectors.row_lower[i], vectors.row_upper[i]),
                   basis.rows[i], duals[i]));
    }
    release_rows_with_unique_duals();
  }

  // A column that is free to move, and lies in just one binding row, meets any shift of that row at
  // the row's dual. So the row leaves the cone, which may leave another column in just one. Without
  // this, a reservoir that is never full or empty makes one part of all periods.
  void release_rows_with_unique_duals() {
    std::vector<std::vector<int>> entries(columns.size());  // Of free columns: their binding rows.
    std::vector<int> left(columns.size());
    for (int row = 0; row < matrix.size(); ++row) {
      for (int k = matrix.start[row]; binds(row) && k < matrix.start[row + 1]; ++k) {
        if (!columns[matrix.index[k]].freedom.both()) continue;
        ++left[matrix.index[k]];
        if (std::abs(matrix.value[k]) > least_pivot) entries[matrix.index[k]].push_back(row);
      }
    }
    std::vector<int> singletons;
    for (int j = 0; j < std::ssize(columns); ++j) {
      if (left[j] == 1) singletons.push_back(j);
    }
    while (!singletons.empty()) {
      const std::vector<int>& own = entries[singletons.back()];
      singletons.pop_back();
      const auto row = std::ranges::find_if(own, [&](int i) { return binds(i); });
      if (row == own.end()) continue;
      rows[*row].freedom = {true, true};
      for (int k = matrix.start[*row]; k < matrix.start[*row + 1]; ++k) {
        if (--left[matrix.index[k]] == 1) singletons.push_back(matrix.index[k]);
      }
    }
  }

  bool binds(int row) const { return !rows[row].freedom.both(); }
  bool takes_part(int column) const {
    return columns[column].basic || columns[column].freedom.any();
  }

  const SparseLines& matrix;
  std::vector<Variable> columns;
  std::vector<Variable> rows;
};

struct Part {
  std::vector<int> rows;
  std::vector<int> shifts;
  bool degenerate = false;
};

// The binding rows that share a column, or are shifted together.
std::vector<Part> split_cone(const Vertex& vertex, const std::vector<Shifts>& shifts) {
  std::vector<int> leader(vertex.rows.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](int row) {
    while (leader[row] != row) row = leader[row] = leader[leader[row]];
    return row;
  };
  const auto join = [&](int& first, int row) {
    if (first < 0) first = row;
    leader[find(row)] = find(first);
  };
  std::vector<int> first_of_column(vertex.columns.size(), -1);
  for (int row = 0; row < vertex.matrix.size(); ++row) {
    for (int k = vertex.matrix.start[row]; vertex.binds(row) && k < vertex.matrix.start[row + 1];
         ++k) {
      if (vertex.takes_part(vertex.matrix.index[k]))
        join(first_of_column[vertex.matrix.index[k]], row);
    }
  }
  std::vector<int> first_of_shift(shifts.size(), -1);
  for (size_t s = 0; s < shifts.size(); ++s) {
    for (const int row : shifts[s].rows) {
      if (vertex.binds(row)) join(first_of_shift[s], row);
    }
  }
  std::vector<Part> parts(leader.size());
  for (int s = 0; s < std::ssize(shifts); ++s) {
    if (first_of_shift[s] >= 0) parts[find(first_of_shift[s])].shifts.push_back(s);
  }
  for (int row = 0; row < vertex.matrix.size(); ++row) {
    if (!vertex.binds(row)) continue;
    parts[find(row)].rows.push_back(row);
    parts[find(row)].degenerate |= vertex.rows[row].basic;
  }
  for (size_t j = 0; j < vertex.columns.size(); ++j) {
    const Variable& column = vertex.columns[j];
    if (first_of_column[j] >= 0 && column.basic && !column.freedom.both())
      parts[find(first_of_column[j])].degenerate = true;
  }
  std::erase_if(parts, [](const Part& part) { return part.shifts.empty() || !part.degenerate; });
  // If the work runs out, it does so on the largest.
  std::stable_sort(parts.begin(), parts.end(),
                   [](const Part& a, const Part& b) { return a.rows.size() < b.rows.size(); });
  return parts;
}

class Allowance {
 public:
  Allowance(double work, const StopSignal& stop) : left_(work), stop_(stop) {}

  bool spend(double work) {
    if (work > left_ || (stop_ && stop_())) return false;
    left_ -= work;
    return true;
  }
  const StopSignal& stop() const { return stop_; }

 private:
  double left_;
  const StopSignal& stop_;
};

// Pairs of a row of the model and how far it is raised.
using Direction = std::vector<std::pair<int, double>>;

// An optimal basis of the cone. Its duals give the slope in every direction that pushes none of its
// degenerate variables past a bound.
struct Region {
  std::vector<Freedom> guards;
  // By row of the model: how raising it moves each guard, and what it adds to the vertex's dual.
  std::map<int, std::vector<std::pair<int, double>>> moves;
  std::map<int, double> extra_duals;

  std::optional<double> extra_cost(const Direction& direction) const {
    std::map<int, double> moved;
    double cost = 0;
    for (const auto& [row, amount] : direction) {
      for (const auto& [guard, move] : moves.at(row)) moved[guard] += amount * move;
      cost += amount * extra_duals.at(row);
    }
    const bool inside = std::all_of(moved.begin(), moved.end(), [&](const auto& entry) {
      return guards[entry.first].allows(entry.second);
    });
    return inside ? std::optional(cost) : std::nullopt;
  }
};

// One part of the cone. Its costs are the vertex's reduced costs, so its optimum is what a
// direction costs beyond the vertex's own duals.
class Cone {
 public:
  Cone(const Vertex& vertex, const Part& part, const std::set<int>& shifted,
       const std::set<int>& marked) {
    Basis basis;
    const auto add = [&](const Variable& variable) {
      const Freedom& freedom = variable.freedom;
      Expr column = model_.column(freedom.down ? -HUGE_VAL : 0, freedom.up ? HUGE_VAL : 0, false);
      model_.minimise(variable.reduced_cost * column);
      freedoms_.push_back(freedom);
      basis.columns.push_back(variable.basic ? Standing::basic
                              : freedom.down ? Standing::at_upper
                                             : Standing::at_lower);
      degenerate_ += variable.basic && !freedom.both() ? 1 : 0;
      return column;
    };
    std::map<int, Expr> columns;
    for (const int row : part.rows) {
      Expr body = -1 * add(vertex.rows[row]);
      if (shifted.contains(row)) {
        levers_[row] = {model_.rows().size(), model_.vectors().columns()};
        body -= add({});
      }
      for (int k = vertex.matrix.start[row]; k < vertex.matrix.start[row + 1]; ++k) {
        const int j = vertex.matrix.index[k];
        if (!vertex.takes_part(j)) continue;
        const auto [entry, is_new] = columns.try_emplace(j);
        if (is_new && marked.contains(j) && !vertex.columns[j].freedom.both())
          marked_[model_.vectors().columns()] = j;
        if (is_new) entry->second = add(vertex.columns[j]);
        body.add(vertex.matrix.value[k], entry->second);
      }
      model_.add_as_row({std::move(body), 0, 0});
      basis.rows.push_back(Standing::at_lower);
    }
    lp_.emplace(model_);
    lp_->tune_for_resolving();
    lp_->set_basis(basis);
  }

  double solve_work() const {
    return 1e5 + 100.0 * static_cast<double>(model_.rows().index.size());
  }
  double region_work() const { return degenerate_ * (1e3 + 3.0 * model_.rows().size()); }

  Outcome solve(const Direction& direction, double sign, const StopSignal& stop) {
    for (const int column : std::exchange(pulled_, {})) lp_->set_bounds(column, 0, 0);
    for (const auto& [row, amount] : direction)
      lp_->set_bounds(pulled_.emplace_back(levers_.at(row).column), sign * amount, sign * amount);
    return lp_->solve(stop);
  }

  // These three are of the last solve.
  double extra_cost() const { return lp_->objective(); }

  std::vector<int> moved_marks() const {
    std::vector<int> moved;
    const Values values = marked_.empty() ? Values() : lp_->values();
    for (const auto& [column, of_model] : marked_) {
      if (std::abs(values[column]) > least_move) moved.push_back(of_model);
    }
    return moved;
  }

  std::optional<Region> region() const {
    const std::vector<int> basic = lp_->basic_columns();
    if (basic.empty()) return {};
    Region region;
    const Values duals = lp_->row_duals();
    for (const auto& [row, lever] : levers_) {
      region.extra_duals[row] = duals[lever.row];
      region.moves[row] = {};
    }
    const std::vector<std::pair<int, Lever>> levers(levers_.begin(), levers_.end());
    for (int position = 0; position < std::ssize(basic); ++position) {
      const int column = basic[position];
      // A marked column may not move at all, so that each direction that moves it is solved.
      const Freedom freedom =
          column < 0 || marked_.contains(column) ? Freedom() : freedoms_[column];
      if (freedom.both()) continue;
      const Values weights = lp_->tableau_weights(position);
      for (const auto& [row, lever] : levers) {
        if (weights[lever.row] != 0)
          region.moves[row].emplace_back(std::ssize(region.guards), weights[lever.row]);
      }
      region.guards.push_back(freedom);
    }
    return region;
  }

 private:
  // A row is raised by a column that is fixed at the amount.
  struct Lever {
    int row = 0;
    int column = 0;
  };

  Model model_;
  std::optional<Lp> lp_;
  std::vector<Freedom> freedoms_;
  std::map<int, Lever> levers_;  // By row of the model.
  std::map<int, int> marked_;    // From a column of the cone to that of the model.
  std::vector<int> pulled_;
  int degenerate_ = 0;
};

// The directions of some shifts that are still to be settled, each with the slopes that it gives.
using Pending = std::map<Direction, std::vector<Slope*>>;

class SlopeFinder {
 public:
  SlopeFinder(const Vertex& vertex, const std::vector<Shifts>& shifts, const std::set<int>& marked,
              Allowance allowance)
      : vertex_(vertex), shifts_(shifts), marked_(marked), allowance_(allowance) {}

  Slopes run() {
    for (const Shifts& shifts : shifts_) {
      std::vector<Slope>& slopes = slopes_.of.emplace_back(shifts.count);
      for (int place = 0; place < std::ssize(shifts.rows); ++place) {
        const double dual = vertex_.rows[shifts.rows[place]].reduced_cost;
        for (int k = 0; k < shifts.count && dual != 0; ++k)
          slopes[k].cost += dual * shifts.amount(k, place);
      }
    }
    for (const Part& part : split_cone(vertex_, shifts_)) settle(part);
    return std::move(slopes_);
  }

 private:
  Pending directions_of(int index) {
    const Shifts& shifts = shifts_[index];
    Pending pending;
    for (int k = 0; k < shifts.count; ++k) {
      Direction direction;
      for (int place = 0; place < std::ssize(shifts.rows); ++place) {
        if (!vertex_.binds(shifts.rows[place])) continue;
        if (const double amount = shifts.amount(k, place); std::abs(amount) > 1e-9)
          direction.emplace_back(shifts.rows[place], amount);
      }
      slopes_.of[index][k].exact = false;
      pending[direction].push_back(&slopes_.of[index][k]);
    }
    return pending;
  }

  static void add(const std::vector<Slope*>& slopes, const Slope& extra) {
    for (Slope* slope : slopes)
      *slope = {slope->cost + extra.cost, extra.exact, extra.moves_marked, extra.blocked};
  }

  static void settle_within(const std::optional<Region>& region, Pending& pending) {
    if (!region) return;
    std::erase_if(pending, [&](const auto& entry) {
      const std::optional<double> cost = region->extra_cost(entry.first);
      if (cost) add(entry.second, {*cost});
      return cost.has_value();
    });
  }

  // Of the last solve, if that is less work than to solve so many directions.
  std::optional<Region> region_for(const Cone& cone, size_t directions) {
    const bool pays =
        cone.region_work() < 0.5 * static_cast<double>(directions) * cone.solve_work();
    return pays && allowance_.spend(cone.region_work()) ? cone.region() : std::nullopt;
  }

  Outcome solve(Cone& cone, const Direction& direction, double sign) {
    return allowance_.spend(cone.solve_work()) ? cone.solve(direction, sign, allowance_.stop())
                                               : Outcome::unfinished;
  }

  void solve_each(Cone& cone, Pending& pending) {
    while (!pending.empty()) {
      const auto next = pending.extract(pending.begin());
      const Outcome outcome = solve(cone, next.key(), 1);
      if (outcome == Outcome::infeasible) {
        const bool falls = solve(cone, next.key(), -1) == Outcome::solved;
        add(next.mapped(),
            {.cost = falls ? -cone.extra_cost() : 0, .exact = false, .blocked = true});
      }
      if (outcome != Outcome::solved) continue;
      const std::vector<int> moved = cone.moved_marks();
      slopes_.moved.insert(moved.begin(), moved.end());
      add(next.mapped(), {.cost = cone.extra_cost(), .moves_marked = !moved.empty()});
      if (moved.empty()) settle_within(region_for(cone, pending.size()), pending);
    }
  }

  void settle(const Part& part) {
    std::set<int> shifted;
    size_t directions = 0;
    for (const int index : part.shifts) {
      shifted.insert(shifts_[index].rows.begin(), shifts_[index].rows.end());
      directions += shifts_[index].count;
    }
    Cone cone(vertex_, part, shifted, marked_);
    const std::optional<Region> own =
        solve(cone, {}, 1) == Outcome::solved ? region_for(cone, directions) : std::nullopt;
    for (const int index : part.shifts) {
      Pending pending = directions_of(index);
      settle_within(own, pending);
      solve_each(cone, pending);
    }
  }

  const Vertex& vertex_;
  const std::vector<Shifts>& shifts_;
  const std::set<int>& marked_;
  Allowance allowance_;
  Slopes slopes_;
};

}  // namespace

Slopes find_slopes(const Model& model, const Lp& lp, const std::vector<Shifts>& shifts,
                   const std::set<int>& marked, const StopSignal& stop, double work) {
  return SlopeFinder(Vertex(model, lp), shifts, marked, Allowance(work, stop)).run();
}

}  // namespace ucsolve
