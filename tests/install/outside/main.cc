#include <iostream>
#include <ucsolve/describe.hpp>
#include <ucsolve/io.hpp>
#include <ucsolve/solve.hpp>

int main(int /*argc*/, char** argv) {
  const ucsolve::Case input = ucsolve::read_case(argv[1]);
  const ucsolve::Result result = ucsolve::solve(input, {.gap = 0.01});
  std::cout << ucsolve::summary(input, result);
  return result.status == ucsolve::Status::optimal ? 0 : 1;
}
