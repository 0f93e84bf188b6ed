// What the command line hands to the readers: several files, and MATPOWER's switches.
#include "support/program.hpp"

namespace ucsolve::testing {
namespace {

class Readers : public Program {
 protected:
  void copy_sample(const std::string& sample, const std::string& name,
                   const std::string& more = "") {
    write(name, contents(fs::path(UCSOLVE_SOURCE_DIR) / "tests/formats/samples" / sample) + more);
  }
};

TEST_F(Readers, SeveralFilesAreTheScenariosOfOneCase) {
  for (const char* name : {"calm.json", "storm.json"}) copy_sample("jl-v05-grid.json", name);
  ASSERT_EQ(run("ucsolve convert calm.json storm.json -o both.json"), 0) << err;
  EXPECT_TRUE(mentions(contents(folder / "both.json"), "\"storm\""));
  ASSERT_EQ(run("ucsolve solve calm.json storm.json -o result.json --threads 1"), 0) << err;
  EXPECT_EQ(run("ucsolve check calm.json storm.json result.json"), 0) << err;
  EXPECT_EQ(run("ucsolve solve calm.json storm.json -o storm.json"), 2);
  EXPECT_TRUE(mentions(err, "would replace an input"));
  EXPECT_EQ(run("ucsolve solve calm.json result.json"), 2);
  EXPECT_TRUE(mentions(err, "result.json: it is no file of UnitCommitment.jl"));
}

TEST_F(Readers, MatpowersInterfaceLimitsCountOnRequest) {
  copy_sample("idle-dcline.m", "grid.m", "mpc.if.map = [1 1];\nmpc.if.lims = [1 -30 30];\n");
  ASSERT_EQ(run("ucsolve solve grid.m --dc-lines --interface-limits --threads 1"), 0) << err;
  EXPECT_TRUE(mentions(out, "3,800.00"));
}

}  // namespace
}  // namespace ucsolve::testing
