// The result format, version 1.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <unordered_set>

#include "io/file.hpp"
#include "io/readers.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"

namespace ucsolve {
namespace {

constexpr std::array<std::string_view, 4> status_names{"optimal", "feasible", "infeasible",
                                                       "unknown"};
constexpr std::array<std::string_view, 3> stop_names{"gap", "time", "interrupt"};

std::string json_number(const std::optional<double>& value) {
  return value && std::isfinite(*value) ? fmt::format("{}", *value) : "null";
}

std::string schedule_members(const Case& input, const Schedule& schedule) {
  std::vector<std::string> units;
  for (size_t g = 0; g < input.units.size(); ++g) {
    const UnitSchedule& unit = schedule.units[g];
    units.push_back(fmt::format("\n  {}: {{\"on\": [{}], \"power\": [{}], \"reserve\": [{}]}}",
                                json_string(input.units[g].name), fmt::join(unit.on, ", "),
                                fmt::join(unit.power, ", "), fmt::join(unit.reserve, ", ")));
  }
  std::vector<std::string> renewables;
  for (size_t g = 0; g < input.renewables.size(); ++g) {
    renewables.push_back(fmt::format("\n  {}: {{\"power\": [{}]}}",
                                     json_string(input.renewables[g].name),
                                     fmt::join(schedule.renewables[g].power, ", ")));
  }
  return fmt::format(",\n \"units\": {{{}}},\n \"renewables\": {{{}}}", fmt::join(units, ","),
                     fmt::join(renewables, ","));
}

template <class Enum>
Enum read_word(const Json& value, std::span<const std::string_view> words, Enum fallback) {
  if (!value.present()) return fallback;
  const auto word = std::find(words.begin(), words.end(), value.is_text() ? value.text() : "");
  if (word != words.end()) return static_cast<Enum>(word - words.begin());
  value.fault(fmt::format("must be one of {}", fmt::join(words, ", ")));
  return fallback;
}

std::optional<double> read_optional(const Json& value) {
  return value.present() ? std::optional(value.number()) : std::nullopt;
}

std::vector<double> read_series(const Json& value, int periods) {
  std::vector<double> values = value.series(periods);
  if (std::ssize(values) != periods) {
    value.fault(fmt::format("has {} values, but the case has {} periods", values.size(), periods));
  }
  return values;
}

template <class Named>
void refuse_strangers(const Json& section, const std::vector<Named>& known) {
  if (!section.present()) return;
  std::unordered_set<std::string_view> names;
  for (const Named& thing : known) names.insert(thing.name);
  for (const auto& [name, entry] : section.members()) {
    if (!names.contains(name)) entry.fault("is not in the case");
  }
}

UnitSchedule read_unit(const Json& entry, int periods) {
  UnitSchedule unit;
  if (!entry.require_object()) return unit;
  for (const double value : read_series(entry["on"], periods)) {
    if (value != 0 && value != 1 && !std::isnan(value)) {
      entry["on"].fault(
          fmt::format("is {} in period {}, but must be 0 or 1", value, unit.on.size() + 1));
    }
    unit.on.push_back(value == 1 ? 1 : 0);
  }
  unit.power = read_series(entry["power"], periods);
  unit.reserve = entry["reserve"].present() ? read_series(entry["reserve"], periods)
                                            : std::vector<double>(periods, 0);
  return unit;
}

Schedule read_schedule(const Json& root, const Case& input) {
  refuse_strangers(root["units"], input.units);
  refuse_strangers(root["renewables"], input.renewables);
  Schedule schedule;
  for (const Unit& unit : input.units) {
    schedule.units.push_back(read_unit(root["units"][unit.name], input.periods));
  }
  for (const Renewable& source : input.renewables) {
    schedule.renewables.push_back(
        {read_series(root["renewables"][source.name]["power"], input.periods)});
  }
  return schedule;
}

}  // namespace

std::string_view name_of(Status status) { return status_names.at(static_cast<size_t>(status)); }
std::string_view name_of(StoppedBy cause) { return stop_names.at(static_cast<size_t>(cause)); }

void write_result(const std::filesystem::path& file, const Case& input, const Result& result) {
  if (result.schedule && (result.schedule->units.size() != input.units.size() ||
                          result.schedule->renewables.size() != input.renewables.size())) {
    throw InputError(fmt::format("{}: the result does not have the case's units.", file.string()));
  }
  write_text(file, fmt::format("{{\"format\": \"ucsolve-result\", \"version\": 1,\n"
                               " \"status\": \"{}\", \"stopped_by\": \"{}\",\n"
                               " \"cost\": {}, \"bound\": {}, \"gap\": {},\n"
                               " \"seconds\": {}, \"first_schedule_seconds\": {}{}}}\n",
                               name_of(result.status), name_of(result.stopped_by),
                               json_number(result.cost), json_number(result.bound),
                               json_number(result.gap), json_number(result.seconds),
                               json_number(result.first_schedule_seconds),
                               result.schedule ? schedule_members(input, *result.schedule) : ""));
}

Result read_result(const std::filesystem::path& file, const Case& input) {
  JsonFile document(file);
  const Json root = document.root();
  if (!require_format(root, "ucsolve-result")) document.throw_faults();
  Result result;
  if (root["units"].present()) result.schedule = read_schedule(root, input);
  result.status =
      read_word(root["status"], status_names, result.schedule ? Status::feasible : Status::unknown);
  result.stopped_by = read_word(root["stopped_by"], stop_names, StoppedBy::gap);
  result.cost = read_optional(root["cost"]);
  result.bound = read_optional(root["bound"]);
  result.gap = read_optional(root["gap"]);
  result.seconds = root["seconds"].number_or(0);
  result.first_schedule_seconds = read_optional(root["first_schedule_seconds"]);
  document.throw_faults();
  return result;
}

}  // namespace ucsolve
