#pragma once

#include <sys/wait.h>

#include <cstdlib>

#include "support/files.hpp"

namespace ucsolve::testing {

/// A test of the command line, in a folder that holds the example case.json.
class Program : public WithFolder {
 protected:
  // Runs a shell line in the test's folder, with `ucsolve` as the program.
  int run(const std::string& line) {
    const std::string script = "cd '" + folder.string() + "'; PATH='" +
                               fs::path(UCSOLVE_PROGRAM).parent_path().string() + "':$PATH; { " +
                               line + "; } >out 2>err";
    const int status = std::system(script.c_str());
    out = contents(folder / "out");
    err = contents(folder / "err");
    return WEXITSTATUS(status);
  }

  void SetUp() override {
    WithFolder::SetUp();
    fs::copy(example("island.json"), folder / "case.json");
  }

  void edit(const std::string& name, const std::string& from, const std::string& to) {
    std::string text = contents(folder / name);
    write(name, text.replace(text.find(from), from.size(), to));
  }

  std::string out;
  std::string err;
};

}  // namespace ucsolve::testing
