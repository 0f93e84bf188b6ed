# Under pip, every library comes from a build requirement, so the build needs only a compiler. The
# wheel needs only the C++ runtime and the system's libz.so.1, which pip itself needs too.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter)

function(folder_of variable distribution path)
  execute_process(
    COMMAND ${Python_EXECUTABLE} -c
            "import importlib.metadata as m; print(m.distribution('${distribution}').locate_file('${path}'))"
    OUTPUT_VARIABLE folder OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  set(${variable} ${folder} PARENT_SCOPE)
endfunction()

function(import_headers target distribution path)
  folder_of(folder ${distribution} ${path})
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE ${folder})
endfunction()

import_headers(Eigen3::Eigen cmeel-eigen cmeel.prefix/include/eigen3)
import_headers(nlohmann_json::nlohmann_json nlohmann-json nlohmann_json/include)
import_headers(fmt_headers cmeel-fmt cmeel.prefix/include)
# It comes with a shared library alone, which the wheel must not need.
add_library(fmt STATIC ${CMAKE_CURRENT_LIST_DIR}/fmt.cc)
set_target_properties(fmt PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_link_libraries(fmt PUBLIC fmt_headers)
add_library(fmt::fmt ALIAS fmt)
if(WIN32)
  set(ZLIB_USE_STATIC_LIBS ON)
  find_package(ZLIB REQUIRED)
else()
  import_headers(ZLIB::ZLIB cmeel-zlib cmeel.prefix/include)
  folder_of(zlib_prefix cmeel-zlib cmeel.prefix)
  # Its static library can go into a program, but not into a module.
  file(GLOB zlib_folder ${zlib_prefix}/lib*/libz.so)
  cmake_path(REMOVE_FILENAME zlib_folder)
  target_link_libraries(ZLIB::ZLIB INTERFACE -L${zlib_folder} z)
endif()

# Set highs_DIR to use a HiGHS of your own.
if(NOT highs_DIR)
  execute_process(
    COMMAND ${CMAKE_COMMAND} -E env PYTHON=${Python_EXECUTABLE} CMAKE=${CMAKE_COMMAND}
            CMAKE_GENERATOR=${CMAKE_GENERATOR} MAKE_PROGRAM=${CMAKE_MAKE_PROGRAM}
            bash ${PROJECT_SOURCE_DIR}/scripts/install-highs.sh
    OUTPUT_VARIABLE highs_prefix OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  set(highs_DIR ${highs_prefix}/lib/cmake/highs)
endif()
