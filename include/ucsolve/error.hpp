#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace ucsolve {

/// A file, case or option that cannot be used. `what()` gives every fault, one a line.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& fault);
  explicit InputError(const std::vector<std::string>& faults);
};

}  // namespace ucsolve
