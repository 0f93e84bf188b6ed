#include <gtest/gtest.h>

#include "support/files.hpp"
#include "ucsolve/check.hpp"
#include "ucsolve/error.hpp"
#include "ucsolve/io.hpp"
#include "ucsolve/solve.hpp"

namespace ucsolve::testing {
namespace {

using ResultFile = WithFolder;

TEST_F(ResultFile, KeepsEveryDigitAndName) {
  Case input = read_case(example("island.json"));
  input.units[0].name = "a \"b\",\n\\ \xE7\x81\xAB {}";
  const Result result = solve(input);
  write_result(folder / "result.json", input, result);
  const Result read = read_result(folder / "result.json", input);
  EXPECT_EQ(read.status, Status::optimal);
  EXPECT_EQ(read.cost, result.cost);
  EXPECT_EQ(read.bound, result.bound);
  EXPECT_EQ(read.schedule.value().units[0].power, result.schedule.value().units[0].power);
  EXPECT_EQ(check(input, read.schedule.value()).cost, result.cost);
}

TEST_F(ResultFile, AFailedWriteLeavesTheEarlierFile) {
  Case input = read_case(example("island.json"));
  const Result result = solve(input);
  const fs::path file = write("result.json", "earlier");
  input.units[0].name = "\xFF";
  EXPECT_THROW(write_result(file, input, result), InputError);
  EXPECT_THROW(write_result(folder / "absent/result.json", input, {}), InputError);
  EXPECT_THROW(write_result(folder, input, {}), InputError);
  EXPECT_EQ(contents(file), "earlier");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 1);
}

TEST_F(ResultFile, MustBelongToItsCase) {
  const Case input{.periods = 2, .load_mw = {0, 0}, .units = {{.name = "a"}, {.name = "b"}}};
  try {
    read_result(write("r.json", R"({"format": "ucsolve-result", "version": 1,
                  "units": {"a": {"on": [1, 0.5], "power": [1]}, "c": {}}})"),
                input);
    FAIL();
  } catch (const InputError& error) {
    for (const char* part : {"units.c is not in the case", "units.b is missing",
                             "units.a.on is 0.5 in period 2", "units.a.power has 1 values"}) {
      EXPECT_TRUE(mentions(error.what(), part));
    }
  }
}

}  // namespace
}  // namespace ucsolve::testing
