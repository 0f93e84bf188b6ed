# The program, and a package for find_package(ucsolve).
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# A static HiGHS goes along, so that the installation does not rest on the cache it was built from.
get_target_property(highs_type highs::highs TYPE)
if(highs_type STREQUAL "STATIC_LIBRARY")
  set(own_highs ${CMAKE_INSTALL_LIBDIR}/ucsolve)
  foreach(part highs highs_extras)
    if(TARGET highs::${part})
      install(FILES $<TARGET_FILE:highs::${part}> DESTINATION ${own_highs} RENAME lib${part}.a)
      target_link_libraries(ucsolve PRIVATE "$<INSTALL_INTERFACE:$<INSTALL_PREFIX>/${own_highs}/lib${part}.a>")
    endif()
  endforeach()
  target_link_libraries(ucsolve PRIVATE ${CMAKE_DL_LIBS})
else()
  target_link_libraries(ucsolve PRIVATE $<INSTALL_INTERFACE:highs::highs>)
  set(find_highs "find_dependency(highs HINTS \"${highs_DIR}\")")
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ucsolve)
install(TARGETS ucsolve_cli)
install(TARGETS ucsolve EXPORT ucsolve-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ucsolve TYPE INCLUDE)
install(EXPORT ucsolve-targets NAMESPACE ucsolve:: DESTINATION ${package_folder})
file(CONFIGURE OUTPUT ucsolve-config.cmake @ONLY CONTENT [[
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(ZLIB)
find_dependency(fmt)
@find_highs@
include("${CMAKE_CURRENT_LIST_DIR}/ucsolve-targets.cmake")
]])
write_basic_package_version_file(ucsolve-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/ucsolve-config.cmake
              ${PROJECT_BINARY_DIR}/ucsolve-config-version.cmake DESTINATION ${package_folder})
