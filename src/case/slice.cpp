#include "case/slice.hpp"

#include "case/clock.hpp"
#include "case/fields.hpp"

namespace ucsolve {

Case slice(Case input, int first, int periods) {
  input.start_time = period_time(input, first);
  input.periods = periods;
  const auto cut = [&]<class Value>(const FieldSpec& field, Value& value) {
    // In a record of one period, such as UnitPeriod, a series has just its one value.
    if constexpr (requires { value.begin(); } && !std::is_same_v<Value, std::vector<CostPoint>>) {
      if (!value.empty() && (field.type.is_series() || field.key.empty()))
        value = Value(value.begin() + first, value.begin() + first + periods);
    }
  };
  each_value(input, cut);
  for (Unit& unit : input.units) {
    if (!unit.by_period.empty()) set_usual_period(unit, unit.by_period.front());
  }
  return input;
}

}  // namespace ucsolve
