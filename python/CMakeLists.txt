find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)

# On the stable ABI of Python 3.10, so that one module serves every later version too.
Python_add_library(_core MODULE core.cpp)
target_compile_definitions(_core PRIVATE Py_LIMITED_API=0x030A0000)
set_target_properties(_core PROPERTIES SUFFIX .abi3.so CXX_VISIBILITY_PRESET hidden)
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
# Python would prefer a module built for its own version alone.
file(REMOVE ${package}/_core.${Python_SOABI}.so)
file(MAKE_DIRECTORY ${package}/bin ${package}/pypsa)
file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/ucsolve ucsolve/*.py)
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/ucsolve/${module} ${package}/${module} SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_BINARY_DIR}/ucsolve ${package}/bin/ucsolve SYMBOLIC)
add_dependencies(_core ucsolve_cli)
