#include "case/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ucsolve {

std::string grouped(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (text.find_first_not_of("-0.") == std::string::npos && text.front() == '-') text.erase(0, 1);
  const int first_digit = text.front() == '-' ? 1 : 0;
  for (auto at = static_cast<int>(std::min(text.size(), text.find('.'))) - 3; at > first_digit;
       at -= 3)
    text.insert(at, ",");
  return text;
}

std::string megawatts(double mw) {
  std::string text = grouped(mw, 3);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text + " MW";
}

}  // namespace ucsolve
