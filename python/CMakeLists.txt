find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS NB_DOMAIN ucsolve core.cpp)
target_compile_options(_core PRIVATE ${warnings})
target_include_directories(_core PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(_core PRIVATE ucsolve)
# The module's HiGHS must not meet that of highspy.
target_link_options(_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION ucsolve)
  install(TARGETS ucsolve_cli RUNTIME DESTINATION ucsolve/bin)
  return()
endif()

# Outside pip, the package is laid out under the build folder, for PYTHONPATH.
set(package ${CMAKE_CURRENT_BINARY_DIR}/ucsolve)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package}/bin ${package}/pypsa)
file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/ucsolve ucsolve/*.py)
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/ucsolve/${module} ${package}/${module} SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_BINARY_DIR}/ucsolve ${package}/bin/ucsolve SYMBOLIC)
add_dependencies(_core ucsolve_cli)
