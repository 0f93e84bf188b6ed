#include "io/number_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "io/file.hpp"

namespace ucsolve {
namespace {

struct TextRow {
  int line = 0;
  std::vector<std::string> cells;
};

std::string trimmed(const std::string& text) {
  const size_t first = text.find_first_not_of(" \t");
  return first == std::string::npos ? ""
                                    : text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

// "Min up (h)" and "min_up_h" are one name.
std::string folded(std::string_view name) {
  std::string letters;
  for (const unsigned char letter : name) {
    if (std::isalnum(letter)) letters += static_cast<char>(std::tolower(letter));
  }
  return letters;
}

// Leaves out the rows with nothing in them.
std::vector<TextRow> split_rows(std::string_view text, char separator) {
  std::vector<TextRow> rows{{1, {""}}};
  bool quoted = false;
  int line = 1;
  for (size_t at = 0; at < text.size(); ++at) {
    const bool ends_line =
        text[at] == '\n' || (text[at] == '\r' && !text.substr(at).starts_with("\r\n"));
    if (ends_line) ++line;
    if (text[at] == '"') {
      quoted = !quoted;
    } else if (ends_line && !quoted) {
      rows.push_back({line, {""}});
    } else if (text[at] == separator && !quoted) {
      rows.back().cells.emplace_back();
    } else if (text[at] != '\r') {
      rows.back().cells.back() += text[at];
    }
  }
  for (TextRow& row : rows)
    std::transform(row.cells.begin(), row.cells.end(), row.cells.begin(), trimmed);
  std::erase_if(rows, [](const TextRow& row) {
    return std::all_of(row.cells.begin(), row.cells.end(), [](auto& cell) { return cell.empty(); });
  });
  return rows;
}

// The rows from the header on, under the separator with which a header names the most columns.
std::pair<std::vector<TextRow>, char> find_table(std::string_view text,
                                                 const std::vector<std::string_view>& columns) {
  const auto is_known = [&](const std::string& cell) {
    return std::any_of(columns.begin(), columns.end(),
                       [&](std::string_view column) { return folded(column) == folded(cell); });
  };
  std::pair<std::vector<TextRow>, char> best;
  std::ptrdiff_t most = 0;
  for (const char separator : {',', ';', '\t'}) {
    const std::vector<TextRow> rows = split_rows(text, separator);
    for (auto row = rows.begin(); row != rows.end(); ++row) {
      const std::ptrdiff_t named = std::count_if(row->cells.begin(), row->cells.end(), is_known);
      if (named > most) best = {{row, rows.end()}, separator};
      most = std::max(most, named);
    }
  }
  return best;
}

// Where the cells are not separated by commas, a comma may be the decimal mark.
std::optional<double> read_cell(std::string cell, char separator, std::string& problem) {
  problem = "must be a number, with no thousands separator";
  if (folded(cell) == "true" || folded(cell) == "false") return folded(cell) == "true" ? 1 : 0;
  const size_t comma = cell.find(',');
  if (comma != std::string::npos && separator != ',') {
    if (cell.size() - comma == 4 && comma <= 3 && cell[0] != '0' && separator != ';') {
      problem =
          "could have a decimal comma or a thousands separator; write it with a point, or with "
          "neither";
      return {};
    }
    cell[comma] = '.';
  }
  const std::optional<double> value = parse_number(cell);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

std::vector<NumberRow> read_number_table(const std::filesystem::path& file,
                                         const std::vector<std::string_view>& columns,
                                         bool first_is_label, Findings& findings) {
  const auto [rows, separator] = find_table(read_text(file), columns);
  if (rows.empty()) {
    findings.faults.push_back(
        fmt::format("no row names any of the columns {}.", fmt::join(columns, ", ")));
    return {};
  }
  std::vector<std::string> names;
  for (const std::string& cell : rows.front().cells) {
    const auto column = std::find_if(columns.begin(), columns.end(), [&](std::string_view known) {
      return folded(known) == folded(cell);
    });
    if (column == columns.end() && !cell.empty()) {
      findings.warnings.push_back(
          fmt::format("the column \"{}\" is not known and is ignored; the nearest is {}.", cell,
                      nearest_name(cell, columns)));
    }
    const bool is_read = column != columns.end() && !(first_is_label && column == columns.begin());
    if (is_read && std::find(names.begin(), names.end(), *column) != names.end())
      findings.faults.push_back(fmt::format("the column {} is given twice.", *column));
    names.emplace_back(is_read ? *column : "");
  }
  std::vector<NumberRow> numbers;
  for (auto row = rows.begin() + 1; row != rows.end(); ++row) {
    NumberRow& read = numbers.emplace_back(NumberRow{row->line, {}});
    for (size_t at = 0; at < row->cells.size(); ++at) {
      const std::string& cell = row->cells[at];
      if (cell.empty() || (at < names.size() && names[at].empty())) continue;
      std::string problem = "lies past the last column; write decimals with a point";
      const std::optional<double> value =
          at < names.size() ? read_cell(cell, separator, problem) : std::nullopt;
      if (value) read.cells[names[at]] = *value;
      if (!value)
        findings.faults.push_back(fmt::format("line {}, column {}: \"{}\" {}.", row->line, at + 1,
                                              cell.substr(0, 40), problem));
    }
  }
  return numbers;
}

}  // namespace ucsolve
