# Cbc, the optional second engine.
option(UCSOLVE_CBC "Use Cbc if it is installed" ON)

if(UCSOLVE_CBC)
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(CBC QUIET cbc>=2.10)
  endif()
endif()
if(UCSOLVE_CBC AND CBC_FOUND)
  target_include_directories(ucsolve SYSTEM PRIVATE ${CBC_INCLUDE_DIRS})
  target_link_libraries(ucsolve PRIVATE ${CBC_LINK_LIBRARIES})
  target_compile_definitions(ucsolve PRIVATE UCSOLVE_WITH_CBC)
endif()
