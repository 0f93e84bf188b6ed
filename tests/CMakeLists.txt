find_package(GTest REQUIRED)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(ucsolve_tests ${test_sources})
target_include_directories(ucsolve_tests PRIVATE . ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(ucsolve_tests PRIVATE
  UCSOLVE_PROGRAM="$<TARGET_FILE:ucsolve_cli>" UCSOLVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The tests' time goes to the library, so optimising their own code would only slow the build.
target_compile_options(ucsolve_tests PRIVATE -O0)
target_precompile_headers(ucsolve_tests PRIVATE <gtest/gtest.h> <filesystem> <random>)
target_link_libraries(ucsolve_tests PRIVATE ucsolve GTest::gtest_main ZLIB::ZLIB)
add_dependencies(ucsolve_tests ucsolve_cli)

include(GoogleTest)
gtest_discover_tests(ucsolve_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600)
