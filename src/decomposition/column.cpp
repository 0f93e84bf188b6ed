#include "decomposition/column.hpp"

#include <algorithm>

namespace ucsolve {

bool Column::runs_as(const Column& other, int first, int end) const {
  for (int t = first; t < end; ++t) {
    if (trajectory.on[t] != other.trajectory.on[t] ||
        std::abs(trajectory.power[t] - other.trajectory.power[t]) > same_mw ||
        (!level.empty() && std::abs(level[t] - other.level[t]) > same_mw))
      return false;
  }
  return true;
}

void Column::take_from(const Column& other, int first, int end) {
  const auto copy = [&](const auto& from, auto& to) {
    if (!to.empty()) std::copy(from.begin() + first, from.begin() + end, to.begin() + first);
  };
  copy(other.trajectory.on, trajectory.on);
  copy(other.trajectory.power, trajectory.power);
  for (Series Column::*series : {&Column::reserve, &Column::cost, &Column::charge, &Column::level})
    copy(other.*series, this->*series);
}

Column make_column(const Plant& plant, const Trajectory& trajectory) {
  Column column{trajectory, Series(trajectory.on.size()), period_costs(plant, trajectory)};
  for (int t = 0; t < column.periods(); ++t) column.reserve[t] = headroom(plant, trajectory, t);
  return column;
}

Column make_column(const Store& store, double hours, StorageSchedule schedule) {
  const Series zeros(schedule.level.size(), 0);
  Column column{{Commitment(zeros.size(), 1), zeros}, zeros, zeros};
  for (int t = 0; t < column.periods(); ++t) {
    const StoragePeriod& limits = store.data.by_period[t];
    column.trajectory.power[t] = schedule.discharge[t] - schedule.charge[t];
    column.cost[t] = hours * (limits.charge_cost_per_mwh * schedule.charge[t] +
                              limits.discharge_cost_per_mwh * schedule.discharge[t]);
  }
  column.charge = std::move(schedule.charge);
  column.level = std::move(schedule.level);
  return column;
}

double value_of(const Plant& plant, const Column& column, const Prices& prices, int first,
                int end) {
  double value = 0;
  for (int t = first; t < end; ++t) {
    value += column.cost[t] - prices.of(Product::energy)[t] * column.trajectory.power[t] -
             prices.of(Product::reserve)[t] * column.reserve[t] -
             prices.of(Product::capacity)[t] * column.trajectory.on[t] * plant.design.at(t).max_mw;
  }
  return value;
}

}  // namespace ucsolve
