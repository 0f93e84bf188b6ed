// The command line, parsed from one table of commands and one of options.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ucsolve/io.hpp"
#include "ucsolve/solve.hpp"

namespace ucsolve {

struct Arguments {
  std::string command;  ///< One of the table, or help or version.
  std::vector<std::string> files;
  std::optional<std::string> output;
  std::optional<std::string> start;
  std::optional<std::string> result_tables;
  std::optional<std::string> report;
  std::optional<double> window_h;
  std::optional<double> step_h;
  std::optional<std::string> profile;
  std::optional<unsigned> seed;
  std::optional<int> count;
  bool user_cuts = false;
  Options options;
  SideTables tables;
  bool all_outages = false;
  bool quiet = false;
};

/// Throws InputError for bad usage.
Arguments parse_arguments(int argc, char** argv);

std::string usage();

}  // namespace ucsolve
