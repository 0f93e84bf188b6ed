#pragma once

#include <span>

#include "system/system.hpp"

namespace ucsolve {

/// What a plant sells.
enum class Product { energy, reserve, capacity };

/// What one plant is paid for a MW of each product in each period. The prices of reserve and
/// capacity are never negative.
class Prices {
 public:
  explicit Prices(int periods = 0) : periods_(periods), values_(size_t{3} * periods) {}

  int periods() const { return periods_; }
  std::span<double> of(Product product) {
    return std::span(values_).subspan(first(product), periods_);
  }
  std::span<const double> of(Product product) const {
    return std::span(values_).subspan(first(product), periods_);
  }

 private:
  size_t first(Product product) const { return static_cast<size_t>(product) * periods_; }

  int periods_;
  std::vector<double> values_;
};

/// A price on every row of a system. That of an inequality is never negative.
struct PriceList {
  std::shared_ptr<const System> system;
  Series duals;

  double of_row(int row) const { return row == none ? 0 : duals[row]; }
  /// The locational marginal price (LMP), of a MW for one period.
  double energy(int site, int t) const;
  Series energy_at(int site) const;
  void fill(const Design& design, Prices& prices) const;
  /// The Lagrangian bound at these prices, but for the units' and stores' own best values.
  double system_value() const;
};

/// The same prices on another system of the problem. A limit that is new to them gets 0.
PriceList restated(const PriceList& prices, std::shared_ptr<const System> system);
/// The same for any figure that goes with each row of a system.
Series restated(const Series& by_row, const System& from, const System& to, double for_new);

/// The size of the problem's prices: that of the dearest period by the merit order.
double typical_price(const Problem& problem);

/// Energy prices from stacking the plants by their cost at full output.
PriceList merit_order_prices(const Problem& problem);

}  // namespace ucsolve
