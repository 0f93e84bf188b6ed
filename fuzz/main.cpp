#include <cstdint>

#include "targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, size_t size) {
  ucsolve::fuzz::UCSOLVE_FUZZ_TARGET({reinterpret_cast<const char*>(bytes), size});
  return 0;
}
