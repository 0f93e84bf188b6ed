#pragma once

#include <span>

#include "case/problem.hpp"

namespace ucsolve {

/// The rules that join the units. Each has one row, and one price, a period.
enum class Product { energy, reserve, capacity };
inline constexpr int product_count = 3;

/// A number for each product and period: prices in $ per MW, or amounts in MW.
class ByProduct {
 public:
  explicit ByProduct(int periods = 0)
      : periods_(periods), values_(size_t{product_count} * periods) {}

  int periods() const { return periods_; }
  int size() const { return static_cast<int>(values_.size()); }
  double& operator[](int row) { return values_[row]; }
  double operator[](int row) const { return values_[row]; }
  std::span<double> of(Product product) {
    return std::span(values_).subspan(first(product), periods_);
  }
  std::span<const double> of(Product product) const {
    return std::span(values_).subspan(first(product), periods_);
  }

  double dot(const ByProduct& other) const {
    double sum = 0;
    for (size_t row = 0; row < values_.size(); ++row) sum += values_[row] * other.values_[row];
    return sum;
  }

 private:
  size_t first(Product product) const { return static_cast<size_t>(product) * periods_; }

  int periods_;
  std::vector<double> values_;
};

/// Those of reserve and capacity are never negative.
using Prices = ByProduct;

/// What the system asks for.
ByProduct demand_of(const Problem& problem);

/// The Lagrangian bound at these prices, but for the plants' own best values.
double system_value(const Problem& problem, const Prices& prices);

/// Energy prices from stacking the plants by their cost at full output.
Prices merit_order_prices(const Problem& problem);

}  // namespace ucsolve
