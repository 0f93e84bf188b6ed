#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "ucsolve/case.hpp"

namespace ucsolve {

inline constexpr int most_periods = 100'000;
inline constexpr int most_units = 200'000;
inline constexpr double most_unit_periods = 2e7;
inline constexpr int most_segments = 1'000;
inline constexpr double most_cost_points = 3e7;
/// Further faults, or warnings, are not kept.
inline constexpr size_t most_findings = 10'000;

// Beyond these sizes, doubles no longer resolve the checker's tolerances.
inline constexpr double most_mw = 1e9;
inline constexpr double most_price = 1e9;

/// A number of a StoragePeriod, with its native key and its range.
struct StorageField {
  std::string_view key;
  double StoragePeriod::*member;
  double least;
  double most;
};

inline constexpr std::array storage_fields{
    StorageField{"min_level_mwh", &StoragePeriod::min_level_mwh, 0, most_mw},
    StorageField{"max_level_mwh", &StoragePeriod::max_level_mwh, 0, most_mw},
    StorageField{"min_charge_mw", &StoragePeriod::min_charge_mw, 0, most_mw},
    StorageField{"max_charge_mw", &StoragePeriod::max_charge_mw, 0, most_mw},
    StorageField{"min_discharge_mw", &StoragePeriod::min_discharge_mw, 0, most_mw},
    StorageField{"max_discharge_mw", &StoragePeriod::max_discharge_mw, 0, most_mw},
    StorageField{"charge_efficiency", &StoragePeriod::charge_efficiency, 1e-3, 1},
    StorageField{"discharge_efficiency", &StoragePeriod::discharge_efficiency, 1e-3, 1},
    StorageField{"loss_per_period", &StoragePeriod::loss_per_period, 0, 1},
    StorageField{"charge_cost_per_mwh", &StoragePeriod::charge_cost_per_mwh, -most_price,
                 most_price},
    StorageField{"discharge_cost_per_mwh", &StoragePeriod::discharge_cost_per_mwh, -most_price,
                 most_price},
};

struct Findings {
  std::vector<std::string> faults;
  std::vector<std::string> warnings;
};

inline void record(std::vector<std::string>& findings, std::string message) {
  if (findings.size() < most_findings) findings.push_back(std::move(message));
}

/// What is wrong or doubtful in a case. A reader leaves NaN where it has already reported a value
/// that it could not read, so NaN raises no finding here.
Findings examine(const Case& input);

/// Throws InputError with every fault, NaN included. The code behind this call trusts the case.
void validate(const Case& input);

}  // namespace ucsolve
