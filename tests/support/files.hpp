#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>

namespace ucsolve::testing {

namespace fs = std::filesystem;

inline fs::path example(const std::string& name) {
  return fs::path(UCSOLVE_SOURCE_DIR) / "examples" / name;
}

inline std::string contents(const fs::path& file) {
  std::stringstream text;
  text << std::ifstream(file, std::ios::binary).rdbuf();
  return text.str();
}

inline std::string joined(const std::vector<std::string>& lines) {
  std::string all;
  for (const std::string& line : lines) all += line + "\n";
  return all;
}

inline ::testing::AssertionResult mentions(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "no \"" << part << "\" in:\n" << text.substr(0, 2000);
}

/// A test with an empty folder of its own.
class WithFolder : public ::testing::Test {
 protected:
  void SetUp() override { fs::create_directories(folder); }
  void TearDown() override { fs::remove_all(folder); }

  fs::path write(const std::string& name, const std::string& text) const {
    std::ofstream(folder / name, std::ios::binary) << text;
    return folder / name;
  }

  const fs::path folder = fs::temp_directory_path() / ("ucsolve-test-" + std::to_string(getpid()));
};

/// A test of the reference cases, which a user's clone does not have.
class WithReferenceCases : public ::testing::Test {
 protected:
  using Row = std::map<std::string, std::string>;

  void SetUp() override {
    if (!fs::exists(shared / "cases"))
      GTEST_SKIP() << "Skipped: there is no folder of reference cases at ../shared.";
  }

  std::vector<Row> table(const std::string& name) const {
    std::ifstream file(shared / name);
    std::vector<std::string> header;
    std::vector<Row> rows;
    for (std::string line; std::getline(file, line);) {
      std::erase(line, '\r');
      std::istringstream cells(line);
      Row row;
      for (std::string cell; std::getline(cells, cell, ',');) {
        if (rows.empty()) header.push_back(cell);
        row.emplace(header.at(row.size()), cell);
      }
      rows.push_back(row);
    }
    return {rows.begin() + 1, rows.end()};
  }

  const fs::path shared = fs::path(UCSOLVE_SOURCE_DIR).parent_path() / "shared";
};

}  // namespace ucsolve::testing
