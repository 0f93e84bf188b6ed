#pragma once

#include <stdexcept>

#include "files/csv.hpp"

namespace ucsolve {

/// The text of a table with a row for each period, and a column for each series.
class SeriesWriter {
 public:
  explicit SeriesWriter(int periods) : periods_(periods) {}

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
    for (const auto& [header, values] : columns_) writer.text(header);
    writer.end_row();
    for (int t = 0; t < periods_; ++t) {
      writer.number(t + 1);
      for (const auto& [header, values] : columns_) writer.number(values[t]);
      writer.end_row();
    }
    return writer.str();
  }

 private:
  int periods_;
  std::vector<std::pair<std::string, std::vector<double>>> columns_;
};

}  // namespace ucsolve
