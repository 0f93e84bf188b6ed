#include "solver/tree/rounding_cuts.hpp"

#include <algorithm>
#include <array>

namespace ucsolve {
namespace {

constexpr size_t most_tableau_rows = 200;
// A tableau cut may be about twice as long as the knapsack rows, within these limits. A denser one
// slows the LP by more than it gains.
constexpr size_t short_cut_terms = 300;
constexpr size_t long_cut_terms = 1000;
constexpr size_t row_terms_a_cut_term = 3;  // A longer row gives no cut that short.
constexpr int most_failures = 30;           // Tableau rows, one after another, that give no cut.
constexpr double most_cosine = 0.9;
constexpr double least_depth = 1e-4;

// A dense vector that remembers which entries it has used.
class Accumulator {
 public:
  explicit Accumulator(int size) : values_(size, 0), used_(size, 0) {}

  void add(int index, double value) {
    if (!used_[index]) indices_.push_back(index);
    used_[index] = 1;
    values_[index] += value;
  }
  void add_line(const SparseLines& lines, int line, double weight) {
    for (int k = lines.start[line]; k < lines.start[line + 1]; ++k)
      add(lines.index[k], weight * lines.value[k]);
  }
  void clear() {
    for (const int index : indices_) values_[index] = used_[index] = 0;
    indices_.clear();
  }
  double& operator[](int index) { return values_[index]; }
  const std::vector<int>& indices() const { return indices_; }

 private:
  std::vector<double> values_;
  std::vector<std::uint8_t> used_;
  std::vector<int> indices_;
};

// A quantity that is never negative: the distance of a column, or of a row's activity, from a
// bound.
struct Distance {
  int index;
  bool is_row;
  double sign;  // 1 from a lower bound, -1 from an upper one.
  double bound;
  double coefficient;
  double value;
  double range;
};

struct Cut {
  Constraint row;
  double depth = 0;
  double norm = 0;
};

// Rounds one equation: sum of integers + sum of continuous = right.
class Rounder {
 public:
  Rounder(const Model& model, const Values& values,
          const RoundingCuts::VariableBounds& variable_bounds)
      : model_(model),
        vectors_(model.vectors()),
        values_(values),
        variable_bounds_(variable_bounds),
        sum_(vectors_.columns()) {
    for (int row = 0; row < vectors_.rows(); ++row)
      activity_.push_back(model.rows().dot(row, values));
  }

  void begin() {
    sum_.clear();
    integers_.clear();
    continuous_.clear();
    right_ = 0;
  }

  // weight * (the row's terms) - weight * activity = 0, with the activity taken from its nearer
  // bound.
  void add_row(int row, double weight) {
    sum_.add_line(model_.rows(), row, weight);
    const double lower = vectors_.row_lower[row];
    const double upper = vectors_.row_upper[row];
    if (lower == upper) {
      right_ += weight * lower;
    } else {
      measure(row, true, -weight, activity_[row], lower, upper, continuous_);
    }
  }

  // Replaces each continuous column by the nearest bound that the integers put on it.
  void substitute_variable_bounds() {
    const std::vector<int> columns = sum_.indices();
    for (const int column : columns) {
      const double coefficient = sum_[column];
      if (model_.integrality()[column] || coefficient == 0) continue;
      // On a tie, the best bound is one whose distance drops out of the cut.
      const auto rank = [](double distance, bool drops_out) {
        return distance + (drops_out ? 0 : 1e-6);
      };
      double best =
          std::min(rank(values_[column] - vectors_.column_lower[column], coefficient > 0),
                   rank(vectors_.column_upper[column] - values_[column], coefficient < 0)) +
          1e-7;
      int best_row = -1;
      double best_weight = 0;
      for (const int row : variable_bounds_[column]) {
        const double entry = entry_of(row, column);
        const double weight = -coefficient / entry;
        const bool is_upper = std::isfinite(vectors_.row_upper[row]);
        const double room = is_upper ? vectors_.row_upper[row] - activity_[row]
                                     : activity_[row] - vectors_.row_lower[row];
        const double ranked = rank(room / std::abs(entry), (weight > 0) == is_upper);
        if (ranked >= best) continue;
        best = ranked;
        best_row = row;
        best_weight = weight;
      }
      if (best_row >= 0) add_row(best_row, best_weight);
    }
  }

  std::optional<Cut> finish(bool from_tableau, size_t most_row_terms = SIZE_MAX) {
    for (const int column : sum_.indices()) {
      if (std::abs(sum_[column]) < 1e-13) continue;
      measure(column, false, sum_[column], values_[column], vectors_.column_lower[column],
              vectors_.column_upper[column],
              model_.integrality()[column] ? integers_ : continuous_);
    }
    if (!std::isfinite(right_)) return {};
    if (integers_.size() + continuous_.size() > most_row_terms) return {};
    const double divisor = best_divisor(from_tableau);
    return divisor > 0 ? write_cut(divisor) : std::nullopt;
  }

 private:
  double entry_of(int row, int column) const {
    const SparseLines& rows = model_.rows();
    const auto first = rows.index.begin() + rows.start[row];
    return rows.value[std::lower_bound(first, rows.index.begin() + rows.start[row + 1], column) -
                      rows.index.begin()];
  }

  void measure(int index, bool is_row, double coefficient, double value, double lower, double upper,
               std::vector<Distance>& into) {
    const bool from_lower = value - lower <= upper - value;
    const double sign = from_lower ? 1 : -1;
    const double bound = from_lower ? lower : upper;
    right_ -= coefficient * bound;
    into.push_back({index, is_row, sign, bound, sign * coefficient,
                    std::max(0.0, sign * (value - bound)), upper - lower});
  }

  void complement(Distance& term) {
    right_ -= term.coefficient * term.range;
    term.bound += term.sign * term.range;
    term.sign = -term.sign;
    term.coefficient = -term.coefficient;
    term.value = term.range - term.value;
  }

  static double rounded(double coefficient, double fraction) {
    const double whole = std::floor(coefficient);
    return whole + std::max(0.0, coefficient - whole - fraction) / (1 - fraction);
  }

  // The depth of the cut among the distances, which is quick to find and a good guide.
  // It may give 0 in place of a depth up to `to_beat`.
  double depth(double divisor, double to_beat) const {
    const double scaled = right_ / divisor;
    const double fraction = scaled - std::floor(scaled);
    if (fraction < 0.005 || fraction > 0.995 || std::abs(scaled) > 1e6) return 0;
    const double factor = 1 / (divisor * (1 - fraction));
    double violation = factor * continuous_sum_ - std::floor(scaled);
    double squares = factor * factor * continuous_squares_;
    const double inverse = 1 / divisor;
    for (const Distance& term : std::span(integers_).first(inside_)) {
      const double coefficient = rounded(term.coefficient * inverse, fraction);
      violation += coefficient * term.value;
      squares += coefficient * coefficient;
    }
    if (violation <= to_beat * std::sqrt(squares)) return 0;
    for (const Distance& term : std::span(integers_).subspan(inside_)) {
      if (term.coefficient >= 0) break;
      const double coefficient = rounded(term.coefficient * inverse, fraction);
      squares += coefficient * coefficient;
    }
    return violation / std::sqrt(squares + 1e-9);
  }

  double best_divisor(bool from_tableau) {
    const auto at_bound = std::partition(integers_.begin(), integers_.end(),
                                         [](const Distance& term) { return term.value > 1e-9; });
    inside_ = at_bound - integers_.begin();
    std::partition(at_bound, integers_.end(),
                   [](const Distance& term) { return term.coefficient < 0; });
    continuous_sum_ = continuous_squares_ = 0;
    for (const Distance& term : continuous_) {
      if (term.coefficient >= 0) continue;
      continuous_sum_ += term.coefficient * term.value;
      continuous_squares_ += term.coefficient * term.coefficient;
    }
    std::vector<double> divisors;
    if (from_tableau) divisors.push_back(1);
    double largest = 0;
    for (const Distance& term : integers_) {
      const double size = std::abs(term.coefficient);
      largest = std::max(largest, size);
      if (term.value > 1e-6 && size > 1e-4 && divisors.size() < 16 &&
          std::ranges::find(divisors, size) == divisors.end())
        divisors.push_back(size);
    }
    if (largest > 1e-4) divisors.push_back(largest);
    double best = 0;
    double best_depth = 1e-7;
    const auto consider = [&](double divisor) {
      const double found = depth(divisor, best_depth);
      if (found <= best_depth) return false;
      best = divisor;
      best_depth = found;
      return true;
    };
    for (const double divisor : divisors) consider(divisor);
    if (best == 0) return 0;
    for (const double divisor : std::array{best / 2, best / 4, best / 8}) consider(divisor);
    for (Distance& term : std::span(integers_).first(inside_)) {
      if (term.value <= 1e-6 || !std::isfinite(term.range)) continue;
      complement(term);
      if (!consider(best)) complement(term);
    }
    return best;
  }

  std::optional<Cut> write_cut(double divisor) {
    const double fraction = right_ / divisor - std::floor(right_ / divisor);
    double limit = std::floor(right_ / divisor);
    sum_.clear();
    const auto put = [&](const Distance& term, double coefficient) {
      if (coefficient == 0) return;
      limit += coefficient * term.sign * term.bound;
      if (term.is_row) sum_.add_line(model_.rows(), term.index, coefficient * term.sign);
      if (!term.is_row) sum_.add(term.index, coefficient * term.sign);
    };
    for (const Distance& term : integers_) put(term, rounded(term.coefficient / divisor, fraction));
    for (const Distance& term : continuous_)
      put(term, std::min(0.0, term.coefficient) / (divisor * (1 - fraction)));

    double largest = 0;
    for (const int column : sum_.indices()) largest = std::max(largest, std::abs(sum_[column]));
    if (largest < 1e-6) return {};
    // A tiny coefficient is dropped, and the limit gives way by the most that it could count.
    Cut cut;
    for (const int column : sum_.indices()) {
      const double coefficient = sum_[column] / largest;
      if (std::abs(coefficient) > 1e-6) {
        cut.row.body.terms.push_back({column, coefficient});
        cut.norm += coefficient * coefficient;
      } else if (coefficient != 0) {
        limit -= sum_[column] *
                 (coefficient > 0 ? vectors_.column_lower : vectors_.column_upper)[column];
      }
    }
    cut.row.upper = limit / largest + 1e-9 * (1 + std::abs(limit / largest));
    cut.norm = std::sqrt(cut.norm);
    cut.depth = (cut.row.body.value(values_) - cut.row.upper) / cut.norm;
    if (!(cut.depth > least_depth)) return {};
    return cut;
  }

  const Model& model_;
  const Vectors& vectors_;
  const Values& values_;
  const RoundingCuts::VariableBounds& variable_bounds_;
  std::vector<double> activity_;
  Accumulator sum_;
  std::vector<Distance> integers_;
  std::vector<Distance> continuous_;
  size_t inside_ = 0;  // So many integers come first that are away from their bounds.
  double right_ = 0;
  double continuous_sum_ = 0;
  double continuous_squares_ = 0;
};

void from_knapsacks(Rounder& rounder, const Model& model, std::vector<Cut>& cuts) {
  for (const int row : model.knapsacks()) {
    for (const double weight : {1.0, -1.0}) {
      if (!std::isfinite((weight > 0 ? model.vectors().row_upper : model.vectors().row_lower)[row]))
        continue;
      rounder.begin();
      rounder.add_row(row, weight);
      rounder.substitute_variable_bounds();
      if (std::optional<Cut> cut = rounder.finish(false)) cuts.push_back(std::move(*cut));
    }
  }
}

void from_tableau(Rounder& rounder, WorkingLp& lp, size_t most_terms, std::vector<Cut>& cuts) {
  const size_t most_row_terms = row_terms_a_cut_term * most_terms;
  std::vector<std::pair<double, int>> fractional;
  for (int column = 0; column < std::ssize(lp.values()); ++column) {
    const double distance = std::abs(lp.values()[column] - std::rint(lp.values()[column]));
    if (lp.model().integrality()[column] && distance > 0.01)
      fractional.emplace_back(-distance, column);
  }
  std::sort(fractional.begin(), fractional.end());
  fractional.resize(std::min<size_t>(fractional.size(), most_tableau_rows));
  int failures = 0;
  for (const auto& [distance, column] : fractional) {
    const std::vector<std::pair<int, double>> weights = lp.tableau_weights(column);
    std::optional<Cut> cut;
    if (weights.size() <= most_row_terms) {
      rounder.begin();
      for (const auto& [row, weight] : weights) {
        if (std::abs(weight) > 1e-10) rounder.add_row(row, weight);
      }
      cut = rounder.finish(true, most_row_terms);
    }
    const bool will_do = cut && cut->row.body.terms.size() <= most_terms;
    if (will_do) cuts.push_back(std::move(*cut));
    failures = will_do ? 0 : failures + 1;
    if (failures == most_failures) return;
  }
}

}  // namespace

RoundingCuts::RoundingCuts(const Model& model) : variable_bounds_(model.vectors().columns()) {
  const SparseLines& rows = model.rows();
  size_t longest = 0;
  for (const int row : model.knapsacks())
    longest = std::max<size_t>(longest, rows.start[row + 1] - rows.start[row]);
  most_terms_ = std::clamp(2 * longest, short_cut_terms, long_cut_terms);
  for (int row = 0; row < rows.size(); ++row) {
    if (std::isfinite(model.vectors().row_lower[row]) &&
        std::isfinite(model.vectors().row_upper[row]))
      continue;
    if (std::binary_search(model.knapsacks().begin(), model.knapsacks().end(), row)) continue;
    const auto first = rows.index.begin() + rows.start[row];
    const auto last = rows.index.begin() + rows.start[row + 1];
    const auto is_continuous = [&](int column) { return !model.integrality()[column]; };
    if (std::count_if(first, last, is_continuous) == 1)
      variable_bounds_[*std::find_if(first, last, is_continuous)].push_back(row);
  }
}

std::vector<Constraint> RoundingCuts::separate(WorkingLp& lp) const {
  Rounder rounder(lp.model(), lp.values(), variable_bounds_);
  std::vector<Cut> cuts;
  from_knapsacks(rounder, lp.model(), cuts);
  from_tableau(rounder, lp, most_terms_, cuts);
  std::stable_sort(cuts.begin(), cuts.end(),
                   [](const Cut& a, const Cut& b) { return a.depth > b.depth; });

  std::vector<Constraint> chosen;
  std::vector<std::vector<std::pair<int, double>>> chosen_by_column(lp.values().size());
  std::vector<double> cosines;
  for (Cut& cut : cuts) {
    cosines.assign(chosen.size(), 0);
    for (const auto& [column, coefficient] : cut.row.body.terms) {
      for (const auto& [other, entry] : chosen_by_column[column])
        cosines[other] += coefficient * entry;
    }
    if (std::ranges::any_of(cosines, [&](double dot) { return dot >= most_cosine * cut.norm; }))
      continue;
    for (const auto& [column, coefficient] : cut.row.body.terms)
      chosen_by_column[column].emplace_back(chosen.size(), coefficient / cut.norm);
    chosen.push_back(std::move(cut.row));
  }
  return chosen;
}

}  // namespace ucsolve
