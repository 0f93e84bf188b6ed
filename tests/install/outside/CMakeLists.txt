# A project of someone else's that uses an installed ucsolve.
cmake_minimum_required(VERSION 3.22)
project(outside LANGUAGES CXX)

find_package(ucsolve 0.2 REQUIRED)
add_executable(outside main.cc)
target_link_libraries(outside PRIVATE ucsolve::ucsolve)
