// The inequalities of Tian, Pan and Li, "A Polyhedral Study on Unit Commitment with a Single Type
// of Binary Variables", and their separation. No solver is needed. docs/inequalities.md gives the
// formulas. Periods count from 0, and a bad argument throws std::invalid_argument.
#pragma once

#include <compare>
#include <optional>
#include <string_view>
#include <vector>

namespace ucsolve::cuts {

/// A unit, per period. The paper's assumptions need not hold: ramps and limits may differ by
/// direction, and may be infinite.
struct UnitLimits {
  double min_mw = 0;          ///< The paper's lower C.
  double max_mw = 0;          ///< Upper C.
  double ramp_up = 0;         ///< V.
  double ramp_down = 0;       ///< V.
  double startup_limit = 0;   ///< Upper V.
  double shutdown_limit = 0;  ///< Upper V.
  int min_up = 1;             ///< L.
};

/// Propositions 1 to 6 bound one output; 9 and 11 bound the difference of two.
enum class Family { prop1, prop2, prop3, prop4, prop5, prop6, prop9, prop11 };

/// Such as "prop9".
std::string_view name_of(Family family);

/// Backward rows look at earlier starts. Forward rows, their mirror images, look at later stops.
enum class Direction { backward, forward };

/// One inequality of a family, by the paper's parameters.
struct Member {
  Family family = Family::prop1;
  Direction direction = Direction::backward;
  int period = 0;         ///< t.
  std::vector<int> lags;  ///< The set S, in rising order.
  double eta = 0;         ///< Propositions 3 to 6.
  int span = 0;           ///< k, Propositions 9 and 11.
  int lookahead = 0;      ///< m, Propositions 9 and 11.
};

struct Term {
  int period = 0;
  double coefficient = 0;
  auto operator<=>(const Term&) const = default;
};

/// The sum of the `output` terms is at most the sum of the `on` terms. With no constant in it, a
/// row also holds for the summed outputs and states of identical units.
struct Row {
  std::vector<Term> output;
  std::vector<Term> on;
};

/// A unit's output x and on/off value y in each period.
struct Point {
  std::vector<double> output;
  std::vector<double> on;
};

struct Cut {
  Member member;
  Row row;
  double violation = 0;  ///< In MW.
};

/// The six rows of the two-period convex hull, for each pair of neighbouring periods.
std::vector<Row> two_period_rows(const UnitLimits& unit, int periods);

/// The member's row, or nothing if its parameters are outside the family's range for this unit.
std::optional<Row> make_row(const UnitLimits& unit, int periods, const Member& member);

/// True where the paper says that the member's row is a facet of the unit's convex hull, which it
/// does only for a unit within its assumptions.
bool is_claimed_facet(const UnitLimits& unit, int periods, const Member& member);

/// The paper's fixed pool: the members of every family whose set S is empty or full, and whose
/// parameters are those of a facet. Each row comes once, and all are valid for any unit.
std::vector<Cut> fixed_pool(const UnitLimits& unit, int periods);

/// A most violated member of one family, if any is violated by more than `tolerance`. Takes O(T)
/// for Propositions 1, 3 and 5, and at most O(T^3) for the others.
std::optional<Cut> most_violated(const UnitLimits& unit, const Point& point, Family family,
                                 Direction direction, double tolerance = 1e-6);

/// For each unit, the most violated member of every family and direction in every period.
/// The units are spread over `threads`; the answer does not depend on their number.
std::vector<std::vector<Cut>> separate(const std::vector<UnitLimits>& units,
                                       const std::vector<Point>& points, double tolerance = 1e-6,
                                       int threads = 1);

}  // namespace ucsolve::cuts
