# SPDX-License-Identifier: GPL-3.0-or-later
include(InstallFolders)

# Each file here is a subcommand that registers itself; frame/ is what they share.
file(GLOB sources CONFIGURE_DEPENDS *.cc frame/*.cc)
add_executable(epicast ${sources})
target_include_directories(epicast PRIVATE .)
target_link_libraries(epicast PRIVATE
    epicast_api Boost::program_options UHD::UHD ${CMAKE_DL_LIBS})
target_link_libraries(epicast PRIVATE
    epicast_recording epicast_blocks epicast_flowgraphs epicast_usrp epicast_virtual_usrp)

epicast_route(to_python ${CMAKE_INSTALL_BINDIR} "${EPICAST_PYTHON_DIR}")
epicast_route(to_library ${CMAKE_INSTALL_BINDIR} ${CMAKE_INSTALL_LIBDIR})
epicast_route(to_blocks ${CMAKE_INSTALL_BINDIR} ${EPICAST_BLOCKS_DIR})
epicast_route(to_examples ${CMAKE_INSTALL_BINDIR} ${EPICAST_EXAMPLES_DIR})
epicast_route(to_modules ${CMAKE_INSTALL_BINDIR} ${EPICAST_MODULES_DIR})
file(RELATIVE_PATH to_source ${CMAKE_CURRENT_BINARY_DIR} ${PROJECT_SOURCE_DIR})
configure_file(frame/layout.h.in layout/layout.h @ONLY)
set_source_files_properties(frame/installation.cc PROPERTIES
    INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/layout)
