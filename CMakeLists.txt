cmake_minimum_required(VERSION 3.22)
project(ucsolve VERSION 0.2.0 LANGUAGES C CXX)

option(UCSOLVE_TESTS "Build the tests" OFF)
option(UCSOLVE_KERNEL_BENCH "Build the timings of pricing and separation" OFF)
option(UCSOLVE_FUZZ "Build the libFuzzer targets; needs clang" OFF)
option(UCSOLVE_PYTHON "Build the Python module outside pip; needs nanobind" OFF)
option(UCSOLVE_WERROR "Treat warnings in the library and the program as errors" OFF)
option(UCSOLVE_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(UCSOLVE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(Threads REQUIRED)
if(SKBUILD)
  include(cmake/pypi-dependencies.cmake)
else()
  find_package(ZLIB REQUIRED)
  find_package(Eigen3 3.4 REQUIRED NO_MODULE)
  find_package(fmt REQUIRED)
  find_package(nlohmann_json 3.11 REQUIRED)
endif()
find_package(highs REQUIRED)
if(highs_VERSION AND highs_VERSION VERSION_LESS 1.15.1)
  message(FATAL_ERROR "ucsolve needs HiGHS 1.15.1 or newer, and found ${highs_VERSION}.")
endif()

# Designated initialisers leave out the members whose defaults serve. GCC 12 sees overlaps and overruns in
# std::string's own code.
set(warnings -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
             $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-stringop-overflow -Wno-stringop-overread -Wno-array-bounds>
             $<$<BOOL:${UCSOLVE_WERROR}>:-Werror>)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
add_library(ucsolve STATIC ${library_sources})
add_library(ucsolve::ucsolve ALIAS ucsolve)
# Reading these is most of the work of compiling a file.
set(common_headers <algorithm> <chrono> <cmath> <filesystem> <functional> <future> <map> <memory> <mutex>
                   <numeric> <optional> <set> <string> <unordered_map> <variant> <vector> <fmt/format.h>)
target_precompile_headers(ucsolve PRIVATE ${common_headers})
set_target_properties(ucsolve PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_include_directories(ucsolve PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE src)
target_compile_features(ucsolve PUBLIC cxx_std_20)
target_compile_definitions(ucsolve PRIVATE UCSOLVE_VERSION="${PROJECT_VERSION}")
target_compile_options(ucsolve PRIVATE ${warnings})
target_link_libraries(ucsolve PRIVATE
  $<BUILD_INTERFACE:highs::highs> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
  $<BUILD_INTERFACE:Eigen3::Eigen> fmt::fmt ZLIB::ZLIB Threads::Threads)
include(cmake/cbc.cmake)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(ucsolve_cli ${cli_sources})
target_precompile_headers(ucsolve_cli PRIVATE ${common_headers})
set_target_properties(ucsolve_cli PROPERTIES OUTPUT_NAME ucsolve)
target_compile_options(ucsolve_cli PRIVATE ${warnings})
target_link_libraries(ucsolve_cli PRIVATE ucsolve fmt::fmt)

if(SKBUILD OR UCSOLVE_PYTHON)
  add_subdirectory(python)
endif()
if(NOT SKBUILD)
  include(cmake/install.cmake)
endif()

if(UCSOLVE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(UCSOLVE_FUZZ)
  add_subdirectory(fuzz)
endif()

if(UCSOLVE_KERNEL_BENCH)
  find_package(benchmark REQUIRED)
  add_executable(kernel_bench bench/kernel.cpp)
  target_include_directories(kernel_bench PRIVATE src)
  target_link_libraries(kernel_bench PRIVATE ucsolve benchmark::benchmark)
  add_executable(separation_bench bench/separation.cpp)
  target_include_directories(separation_bench PRIVATE src)
  target_link_libraries(separation_bench PRIVATE ucsolve fmt::fmt)
endif()
