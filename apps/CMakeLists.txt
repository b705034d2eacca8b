# SPDX-License-Identifier: GPL-3.0-or-later
include(InstallFolders)

# Each file here is a subcommand that registers itself; cli/ is what they share.
file(GLOB sources CONFIGURE_DEPENDS *.cc cli/*.cc)
add_executable(epicast ${sources})
epicast_compile_quickly(epicast -O1)
target_link_libraries(epicast PRIVATE
    epicast_usrp epicast_virtual_usrp
    Boost::program_options nlohmann_json::nlohmann_json UHD::UHD ${CMAKE_DL_LIBS})

epicast_route(to_python ${CMAKE_INSTALL_BINDIR} "${EPICAST_PYTHON_DIR}")
epicast_route(to_library ${CMAKE_INSTALL_BINDIR} ${CMAKE_INSTALL_LIBDIR})
epicast_route(to_blocks ${CMAKE_INSTALL_BINDIR} ${EPICAST_BLOCKS_DIR})
epicast_route(to_modules ${CMAKE_INSTALL_BINDIR} ${EPICAST_MODULES_DIR})
file(RELATIVE_PATH to_source ${CMAKE_CURRENT_BINARY_DIR} ${PROJECT_SOURCE_DIR})
configure_file(cli/layout.h.in layout/layout.h @ONLY)
target_include_directories(epicast PRIVATE . ${CMAKE_CURRENT_BINARY_DIR}/layout)
