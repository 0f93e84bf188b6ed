// The periods of a case, which its first table of load sets and the others must keep to.
#pragma once

#include "formats/tables/records.hpp"
#include "formats/tables/timeline.hpp"

namespace ucsolve {

class TablePeriods {
 public:
  /// Sets the records' periods, their length and start_time. Without a table there is one period.
  TablePeriods(const InputTable* load, TableCase& records, Inquiry& inquiry);

  /// False after a fault.
  bool is_known() const { return taken_.count > 0; }
  const Scales& scales() const { return scales_; }

  /// Records a fault or a question if the table's periods are others. False if it lacks the rows.
  bool admits(const InputTable& table) const;

  /// A column's values in the periods taken.
  std::vector<double> values(const InputTable& table, size_t column, const ColumnMatch& match,
                             bool needs_all) const;

 private:
  void take_rows(TableRecord& system);
  void set_length(TableRecord& system);
  void set_start(TableRecord& system);

  const InputTable* load_;
  Inquiry& inquiry_;
  RowRange taken_;
  bool takes_all_ = true;
  Timeline timeline_;
  Scales scales_;
};

}  // namespace ucsolve
