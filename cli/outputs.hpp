// Where a command may write. Each function throws InputError, before any work is done.
#pragma once

#include "arguments.hpp"

namespace ucsolve {

/// The value of -o. The example is for the message if there is none.
const std::string& required_output(const Arguments& arguments, std::string_view example);

bool same_place(const std::filesystem::path& first, const std::filesystem::path& second);

enum class Content { result, input_case, page, model };

/// The file can be written, is none of the inputs, has no other format's name, and holds no case
/// that something else would replace. A result or a case may be an .xlsx.
void require_place_for_output(const Arguments& arguments, const std::string& output,
                              Content content);
/// The same for a folder of tables, or an .xlsx.
void require_place_for_tables(const Arguments& arguments, const std::string& place,
                              Content content);

}  // namespace ucsolve
