// Typed access to a JSON file that records faults and goes on, so that the user sees them all.
// This is the only place that knows the JSON library.
#pragma once

#include <filesystem>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "case/validate.hpp"

namespace ucsolve {

/// A value in a JsonFile, or the absence of one; null counts as absent. A getter that meets the
/// wrong type, or no value and no fallback, records a fault and returns NaN or something empty.
class Json {
 public:
  Json(const nlohmann::json* value, std::string place, std::string label, Findings& findings);

  bool present() const { return value_ != nullptr; }
  bool is_number() const;
  bool is_text() const;
  bool is_list() const;
  bool is_object() const;

  Json operator[](std::string_view key) const;
  /// The same value, whose members' faults are told as those of `thing`, such as: unit "Coal 2".
  Json describing(std::string_view thing) const;

  double number() const;
  double number_or(double fallback) const { return present() ? number() : fallback; }
  std::optional<int> whole_number(int least, int most) const;
  std::string text() const;
  /// true, false, 1 or 0.
  bool flag() const;
  /// A list of numbers. If there is none, it is `periods` NaNs.
  std::vector<double> series(int periods) const;
  /// A list of numbers, or one number for every period.
  std::vector<double> series_or_constant(int periods) const;
  std::vector<Json> items() const;
  /// In the order of their keys.
  std::vector<std::pair<std::string, Json>> members() const;
  /// Records a fault unless it is an object.
  bool require_object() const;

  /// Warns of every other key, with the nearest known one.
  void expect_keys(const std::vector<std::string_view>& known) const;
  /// Records "LABEL PREDICATE." at this place.
  void fault(std::string_view predicate) const;
  void warn(std::string_view predicate) const;

 private:
  bool require(bool holds, std::string_view kind) const;

  const nlohmann::json* value_;
  std::string place_;
  std::string label_;
  Findings* findings_;
};

class JsonFile {
 public:
  /// Throws InputError unless the file is one JSON object with no repeated key.
  explicit JsonFile(std::filesystem::path file);

  Json root() { return {document_.get(), "", "", findings_}; }
  void add(const Findings& more);
  /// Throws InputError with the faults so far, if there are any.
  void throw_faults() const;
  std::vector<std::string> warnings() const;

 private:
  std::filesystem::path file_;
  std::shared_ptr<const nlohmann::json> document_;
  Findings findings_;
};

/// The text as a JSON string. Throws InputError if it is not UTF-8.
std::string json_string(const std::string& text);

}  // namespace ucsolve
