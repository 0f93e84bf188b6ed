// One reader a format. A reader records its faults in the document and returns what it could read.
#pragma once

#include "io/json.hpp"
#include "ucsolve/case.hpp"

namespace ucsolve {

Case read_native(const Json& root);
Case read_pglib_uc(const Json& root);

/// Records a fault, and returns false, unless `root` is a version of `format` that can be read.
bool require_format(const Json& root, std::string_view format);

}  // namespace ucsolve
