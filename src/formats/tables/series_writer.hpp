#pragma once

#include <stdexcept>

#include "case/clock.hpp"
#include "files/csv.hpp"

namespace ucsolve {

/// When period t begins, from 0, as a spreadsheet reads it. Empty for a case without a start_time.
inline std::string time_cell(const Case& input, int t) {
  std::string time = period_time(input, t);
  if (!time.empty()) time[time.find('T')] = ' ';
  return time;
}

/// The text of a table with a row for each period, and a column for each series.
class SeriesWriter {
 public:
  explicit SeriesWriter(int periods) : periods_(periods) {}
  /// With a column of times, if the case has them.
  explicit SeriesWriter(const Case& input) : periods_(input.periods) {
    for (int t = 0; t < periods_ && !input.start_time.empty(); ++t)
      times_.push_back(time_cell(input, t));
  }

  /// Throws std::length_error for a series of another length.
  void add(std::string header, std::vector<double> values) {
    if (std::ssize(values) != periods_)
      throw std::length_error("the result does not belong to the case");
    columns_.emplace_back(std::move(header), std::move(values));
  }
  bool empty() const { return columns_.empty(); }

  std::string str() const {
    CsvWriter writer;
    writer.text("period");
    if (!times_.empty()) writer.text("time");
    for (const auto& [header, values] : columns_) writer.text(header);
    writer.end_row();
    for (int t = 0; t < periods_; ++t) {
      writer.number(t + 1);
      if (!times_.empty()) writer.text(times_[t]);
      for (const auto& [header, values] : columns_) writer.number(values[t]);
      writer.end_row();
    }
    return writer.str();
  }

 private:
  int periods_;
  std::vector<std::string> times_;
  std::vector<std::pair<std::string, std::vector<double>>> columns_;
};

}  // namespace ucsolve
