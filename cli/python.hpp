// Runs the parts of the Python package that read and write what only Python has a library for.
#pragma once

#include <string>
#include <vector>

namespace ucsolve {

/// Calls `main` of a module of the package, and returns the lines that it printed. Throws
/// InputError with those lines if it refuses its input. If it cannot be run, the error says that
/// `subject` needs the package, and ends with `way_out`.
std::vector<std::string> run_python(const std::string& module,
                                    const std::vector<std::string>& arguments,
                                    const std::string& subject, const std::string& way_out);

}  // namespace ucsolve
