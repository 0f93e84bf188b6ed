// The wording that the terminal and the page share.
#pragma once

#include "ucsolve/result.hpp"

namespace ucsolve {

/// What the status means, as the end of a sentence.
std::string_view explanation(const Result& result);

/// Such as "; 2 are set by a penalty", or nothing.
std::string flag_words(const MarketPrices& prices);

std::string penalty_words(const Penalty& penalty);
std::vector<Penalty> dearest_first(std::vector<Penalty> penalties);

}  // namespace ucsolve
