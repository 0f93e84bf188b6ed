// Numbers in sentences.
#pragma once

#include <string>

namespace ucsolve {

/// With thousands separators: 3,809,108.16.
std::string grouped(double value, int decimals);
inline std::string money(double dollars) { return grouped(dollars, 2); }

/// Such as "5,210 MW" and "0.25 MW": to three decimals, without trailing zeros.
std::string megawatts(double mw);

}  // namespace ucsolve
