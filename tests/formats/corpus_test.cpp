#include "support/files.hpp"
#include "targets.hpp"

namespace ucsolve::testing {
namespace {

// An input whose name begins with "refused" must be refused, and any other must be read.
void replay(const std::string& name, bool (*target)(std::string_view)) {
  int inputs = 0;
  for (const fs::directory_entry& file :
       fs::directory_iterator(fs::path(UCSOLVE_SOURCE_DIR) / "fuzz/corpus" / name)) {
    SCOPED_TRACE(file.path());
    const std::string bytes = contents(file);
    EXPECT_EQ(target(bytes), !file.path().filename().string().starts_with("refused"));
    for (size_t size = 0; size < bytes.size(); size += 1 + bytes.size() / 10)
      target(std::string_view(bytes).substr(0, size));
    ++inputs;
  }
  EXPECT_GT(inputs, 1);
}

TEST(FuzzCorpus, Json) { replay("json", fuzz::json); }
TEST(FuzzCorpus, Egret) { replay("egret", fuzz::egret); }
TEST(FuzzCorpus, Scenarios) { replay("scenarios", fuzz::scenarios); }
TEST(FuzzCorpus, Matpower) { replay("matpower", fuzz::matpower); }
TEST(FuzzCorpus, Tables) { replay("tables", fuzz::tables); }

}  // namespace
}  // namespace ucsolve::testing
