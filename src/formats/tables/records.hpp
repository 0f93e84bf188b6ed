// A case as the cells of its tables.
#pragma once

#include <cmath>
#include <map>
#include <set>

#include "ucsolve/case.hpp"

namespace ucsolve {

/// One thing's cells, by key. A number has one value, or one a period; NaN is an empty cell.
struct TableRecord {
  std::string name;
  std::string place;  ///< Such as: units.csv, row 14
  std::map<std::string, std::vector<double>, std::less<>> numbers;
  std::map<std::string, std::string, std::less<>> texts;
  /// The keys whose numbers are still shares of the thing's capacity.
  std::set<std::string> relative;
  bool is_picked = false;  ///< Its row stands in a table of another kind.

  bool has(std::string_view key) const { return numbers.contains(key) || texts.contains(key); }
  /// NaN if there is none.
  double at(std::string_view key, int t = 0) const {
    const auto found = numbers.find(key);
    return found == numbers.end() ? NAN : found->second[found->second.size() > 1 ? t : 0];
  }
  double or_zero(std::string_view key, int t = 0) const {
    return std::isnan(at(key, t)) ? 0 : at(key, t);
  }
  /// Empty if there is none.
  std::string text(std::string_view key) const {
    const auto found = texts.find(key);
    return found == texts.end() ? "" : found->second;
  }
};

struct TableCase {
  TableRecord system;
  std::map<std::string_view, std::vector<TableRecord>> things;  ///< By the key of their kind.
  int periods = 0;
  std::vector<TableRecord> left_out;  ///< Rows that are not in the case, by name.
};

/// Of all buses together, in each period.
std::vector<double> total_load_of(const TableCase& tables);

/// A unit's reserves as one cell: names with | between them, or "none".
std::string reserves_cell(const std::vector<std::string>& names);

/// Of a valid case. Values at their defaults are left out.
TableCase records_of(const Case& input);

}  // namespace ucsolve
