#include "formats/tables/sheet.hpp"

#include <fmt/format.h>

#include <cmath>

#include "files/file.hpp"

namespace ucsolve {

namespace {

bool is_blank(const std::string& cell) {
  return cell.empty() || cell == "-" || cell == "NA" || cell == "N/A" || cell == "n/a";
}

}  // namespace

Sheet::Sheet(std::filesystem::path file, const std::function<bool(const std::string&)>& is_known,
             Findings& findings, const std::string& encoding)
    : file_(std::move(file)),
      findings_(&findings),
      csv_(parse_csv(file_, read_text(file_, &findings.warnings, encoding), is_known)) {}

DecimalMarks Sheet::learn_marks(const std::vector<size_t>& columns) {
  for (const CsvRow& row : rows()) {
    for (const size_t column : columns) {
      if (column >= row.cells.size()) break;
      if (row[column].find_first_of(".,") != std::string::npos)
        marks_.learn(readings_of(row[column]));
    }
  }
  return marks_;
}

void Sheet::assume_marks(DecimalMarks marks) {
  if (!marks_.point && !marks_.comma) marks_ = marks;
}

double Sheet::number(const CsvRow& row, size_t column) const {
  const std::string& cell = row[column];
  if (is_blank(cell)) return NAN;
  const auto [with_point, with_comma, is_percent] = readings_of(cell);
  if (!with_point && !with_comma) fault(row, column, "but must be a number");
  if (!with_point || !with_comma || with_point == with_comma)
    return with_point.value_or(with_comma.value_or(NAN));
  if (marks_.point != marks_.comma) return marks_.point ? *with_point : *with_comma;
  // Nothing has shown the mark. Commas between cells go with points, and semicolons with commas.
  const bool has_comma = cell.find(',') != std::string::npos;
  if (!marks_.point && (separator() == ',' || (separator() == ';') == has_comma))
    return separator() == ';' ? *with_comma : *with_point;
  fault(row, column,
        fmt::format("which could be {} or {}; write it without a thousands separator, or with "
                    "other than three decimals",
                    *with_point, *with_comma));
  return NAN;
}

double Sheet::flag(const CsvRow& row, size_t column) const {
  if (is_blank(row[column])) return NAN;
  const std::string word = folded(row[column]);
  for (const char* yes : {"true", "yes", "y", "on", "x", "wahr", "vrai"}) {
    if (word == yes) return 1;
  }
  for (const char* no : {"false", "no", "n", "off", "falsch", "faux"}) {
    if (word == no) return 0;
  }
  const Readings readings = readings_of(row[column]);
  const double value = readings.with_point.value_or(readings.with_comma.value_or(NAN));
  if (value == 0 || value == 1) return value;
  fault(row, column, "but must be yes or no");
  return NAN;
}

void Sheet::require_value(const CsvRow& row, size_t column) const {
  if (is_blank(row[column]))
    fault(row,
          fmt::format("{} has no value; every period needs one.", excerpt(csv_.header[column])));
}

std::string Sheet::place(const CsvRow& row) const {
  return fmt::format("{}, row {}", file_.string(), row.number);
}

void Sheet::fault(const std::string& text) const {
  record(findings_->faults, fmt::format("{}: {}", file_.string(), text));
}

void Sheet::fault(const CsvRow& row, const std::string& text) const {
  record(findings_->faults, fmt::format("{}: {}", place(row), text));
}

void Sheet::fault(const CsvRow& row, size_t column, std::string_view problem) const {
  fault(row, fmt::format("{} is \"{}\", {}.", excerpt(csv_.header[column]), excerpt(row[column]),
                         problem));
}

void Sheet::warn(const std::string& text) const {
  record(findings_->warnings, fmt::format("{}: {}", file_.string(), text));
}

void Sheet::warn_unknown(size_t column, const std::vector<std::string_view>& known) const {
  const std::string& name = csv_.header[column];
  if (name.empty() || findings_->warnings.size() >= most_listed) return;
  warn(fmt::format("the column \"{}\" is not known and is ignored; the nearest is {}.",
                   excerpt(name), nearest_name(name, known)));
}

void Sheet::require_no_overhang() const {
  for (const CsvRow& row : rows()) {
    if (row.cells.size() <= header().size()) continue;
    fault(row, fmt::format("it has {} cells, but the header has {}. A cell with a \"{}\" in it, "
                           "such as a number, needs quotes.",
                           row.cells.size(), header().size(), separator()));
  }
}

}  // namespace ucsolve
