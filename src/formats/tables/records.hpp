#pragma once

#include "formats/tables/columns.hpp"
#include "ucsolve/case.hpp"

namespace ucsolve {

/// A valid case as the cells of its tables. Values at their defaults are left out.
TableCase records_of(const Case& input);

}  // namespace ucsolve
