// The tables of a case, and what their columns may be called.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "case/validate.hpp"

namespace ucsolve {

/// What a column holds. It decides which units of measure a header may add to its name.
enum class Holds { text, flag, number, share, mw, mwh, hours, ramp, money, heat_rate };

struct ColumnSpec {
  std::string_view key;  ///< With # for a number, as in mw_#.
  Holds holds = Holds::number;
  /// Other names, folded, the most telling first, with spaces between.
  std::string_view aliases;
};

/// A table with a row for each thing. Its key is that of the native format, and its file's name.
struct Kind {
  std::string_view key;
  std::string_view thing;  ///< As messages call one.
  std::span<const ColumnSpec> columns;
  /// What a column holds in a table of this kind that has a row for each period; empty if there is
  /// no such table.
  std::string_view series_key;
};

std::span<const Kind> all_kinds();
const Kind& kind_of(std::string_view key);
std::span<const ColumnSpec> load_columns();
std::span<const ColumnSpec> setting_rows();
std::vector<std::string_view> keys_of(std::span<const ColumnSpec> columns);

struct ColumnMatch {
  std::string key;  ///< With its number filled in.
  Holds holds = Holds::number;
  double scale = 1;  ///< From the header's unit of measure to that of the key.
  size_t rank = 0;   ///< 0 for the key itself, then by alias.
};

std::optional<ColumnMatch> match_column(const std::string& header,
                                        std::span<const ColumnSpec> columns);

/// One thing's cells, by key. A number has one value, or one a period; NaN is an empty cell.
struct TableRecord {
  std::string name;
  std::string place;  ///< Such as: units.csv, row 14
  std::map<std::string, std::vector<double>, std::less<>> numbers;
  std::map<std::string, std::string, std::less<>> texts;

  bool has(std::string_view key) const { return numbers.contains(key) || texts.contains(key); }
  /// NaN if there is none.
  double at(std::string_view key, int t = 0) const;
};

/// A case as its tables have it.
struct TableCase {
  TableRecord system;
  std::map<std::string_view, std::vector<TableRecord>> things;  ///< By the key of their kind.
  int periods = 0;
};

}  // namespace ucsolve
