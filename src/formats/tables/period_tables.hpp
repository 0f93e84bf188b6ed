// The tables with a row for each period: the load, the renewables' output, and series.csv.
#pragma once

#include "formats/tables/columns.hpp"
#include "formats/tables/timeline.hpp"

namespace ucsolve {

/// A cell in its key's unit of measure; NaN if it is empty.
double value_in(const Sheet& sheet, const CsvRow& row, size_t column, const ColumnMatch& match);

class PeriodTables {
 public:
  /// It adds to the records, whose settings and things must have been read before `read` is called.
  explicit PeriodTables(TableCase& tables) : tables_(tables) {}

  /// The load comes first, since it sets the periods.
  void read(std::string_view role, const Sheet& sheet);

 private:
  bool set_periods(const Sheet& sheet);
  bool has_same_periods(const Sheet& sheet) const;
  std::vector<double> chosen(const Sheet& sheet, size_t column, const ColumnMatch& match,
                             bool needs_all) const;
  void read_load(const Sheet& sheet);
  void add_buses_of_lines();
  void share_load(const Sheet& sheet, const std::string& area, const std::vector<double>& load);
  void read_main_series(const Kind& kind, const Sheet& sheet);
  void read_any_series(const Sheet& sheet);

  TableCase& tables_;
  std::string load_file_;
  Timeline timeline_;
  size_t rows_ = 0;
  size_t first_ = 0;
};

}  // namespace ucsolve
