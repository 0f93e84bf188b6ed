#include "case/curve.hpp"

#include <algorithm>
#include <cmath>

namespace ucsolve {

double cost_at(const Curve& curve, double mw) {
  if (curve.size() == 1) return curve.front().cost_per_h;
  const auto to = std::partition_point(curve.begin() + 1, curve.end() - 1,
                                       [&](const CostPoint& point) { return point.mw < mw; });
  const CostPoint& from = *(to - 1);
  return from.cost_per_h + slope(from, *to) * (mw - from.mw);
}

Curve lower_envelope(const Curve& curve) {
  Curve hull;
  for (const CostPoint& point : curve) {
    while (hull.size() >= 2) {
      const double before = slope(hull[hull.size() - 2], hull.back());
      if (before < slope(hull.back(), point) - 1e-12 * std::abs(before)) break;
      hull.pop_back();
    }
    hull.push_back(point);
  }
  return hull;
}

const CostPoint* first_concave_point(const Curve& curve) {
  const Curve hull = lower_envelope(curve);
  for (const CostPoint& point : curve) {
    const double rounding = 1e-9 + 1e-8 * std::abs(point.cost_per_h);
    if (point.cost_per_h > cost_at(hull, point.mw) + rounding) return &point;
  }
  return nullptr;
}

Curve chords(double from_mw, double to_mw, int segments, const std::vector<double>& polynomial) {
  Curve curve;
  for (int k = 0; k <= segments; ++k) {
    const double mw = std::lerp(from_mw, to_mw, static_cast<double>(k) / segments);
    if (k > 0 && mw == curve.back().mw) continue;
    double cost = 0;
    for (auto term = polynomial.rbegin(); term != polynomial.rend(); ++term)
      cost = cost * mw + *term;
    curve.push_back({mw, cost});
  }
  return curve;
}

}  // namespace ucsolve
