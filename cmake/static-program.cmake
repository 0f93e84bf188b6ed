# The program once more, from the same objects, with every library inside it.
add_executable(ucsolve_static)
set_target_properties(ucsolve_static PROPERTIES OUTPUT_NAME ucsolve RUNTIME_OUTPUT_DIRECTORY static)
target_link_libraries(ucsolve_static PRIVATE commands)
target_link_options(ucsolve_static PRIVATE -static -s)
if(WIN32)
  target_sources(ucsolve_static PRIVATE ${CMAKE_CURRENT_LIST_DIR}/thread-exit.cc
                                        ${CMAKE_CURRENT_LIST_DIR}/utf8-paths.cc)
  # std::codecvt<wchar_t, char, std::mbstate_t>::do_in
  target_link_options(ucsolve_static PRIVATE LINKER:--wrap=_ZNKSt7codecvtIwciE5do_inERiPKcS3_RS3_PwS5_RS5_)
  # Each thread gets the stack that it has on Linux.
  target_link_options(ucsolve_static PRIVATE LINKER:--stack,8388608)
else()
  target_sources(ucsolve_static PRIVATE ${CMAKE_CURRENT_LIST_DIR}/no-iconv.cc)
  target_link_options(ucsolve_static PRIVATE LINKER:--wrap=iconv_open)
endif()
