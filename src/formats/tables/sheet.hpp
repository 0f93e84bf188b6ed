// A CSV file whose cells are read as values, with faults that name the file and the row.
#pragma once

#include "files/findings.hpp"
#include "files/csv.hpp"
#include "files/numbers.hpp"

namespace ucsolve {

class Sheet {
 public:
  /// It points to the findings, whose messages from here are whole: they have the file's name.
  Sheet(std::filesystem::path file, const std::function<bool(const std::string&)>& is_known,
        Findings& findings, const std::string& encoding = "");

  const std::filesystem::path& file() const { return file_; }
  const std::vector<std::string>& header() const { return csv_.header.cells; }
  const std::vector<CsvRow>& rows() const { return csv_.rows; }
  char separator() const { return csv_.separator; }

  /// What the cells of these columns show. It decides cells such as 1,234 from then on.
  DecimalMarks learn_marks(const std::vector<size_t>& columns);
  /// Marks to go by if its own cells have shown none.
  void assume_marks(DecimalMarks marks);

  /// These give NaN for a cell that is empty or says NA, and after a fault.
  double number(const CsvRow& row, size_t column) const;
  /// 1 or 0 for yes and no, true and false, on and off, or the digits.
  double flag(const CsvRow& row, size_t column) const;
  /// Records a fault if the cell is empty.
  void require_value(const CsvRow& row, size_t column) const;

  /// Such as: units.csv, row 14
  std::string place(const CsvRow& row) const;
  void fault(const std::string& text) const;
  void fault(const CsvRow& row, const std::string& text) const;
  /// Records: COLUMN is "CELL", PROBLEM.
  void fault(const CsvRow& row, size_t column, std::string_view problem) const;
  void warn(const std::string& text) const;
  void warn_unknown(size_t column, const std::vector<std::string_view>& known) const;
  /// Records a fault for each row that is longer than the header.
  void require_no_overhang() const;

 private:
  std::filesystem::path file_;
  Findings* findings_;
  Csv csv_;
  DecimalMarks marks_;
};

}  // namespace ucsolve
