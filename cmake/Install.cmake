# SPDX-License-Identifier: GPL-3.0-or-later
include(InstallFolders)
include(CMakePackageConfigHelpers)

# epicast_install_binary(TARGET FOLDER)
#
# Installs TARGET so that it finds the library from its own place, wherever the prefix is
# moved to. Packages turn that off with CMAKE_SKIP_INSTALL_RPATH.
function(epicast_install_binary target folder)
    epicast_route(to_library ${folder} ${CMAKE_INSTALL_LIBDIR})
    set_target_properties(${target} PROPERTIES
        INSTALL_RPATH "$ORIGIN/${to_library}" INSTALL_RPATH_USE_LINK_PATH ON)
    install(TARGETS ${target} ${ARGN} DESTINATION ${folder})
endfunction()

# The program links the layers themselves. With no path to the library, it can tell
# whether other programs would find that.
set_target_properties(epicast PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS epicast DESTINATION ${CMAKE_INSTALL_BINDIR})

epicast_install_binary(epicast-virtual-usrp ${EPICAST_MODULES_DIR})
epicast_install_binary(gnuradio-epicast ${CMAKE_INSTALL_LIBDIR} EXPORT gnuradio-epicast)
install(DIRECTORY include/gnuradio DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-epicast)
target_compile_features(gnuradio-epicast INTERFACE cxx_std_17)
install(EXPORT gnuradio-epicast NAMESPACE gnuradio::
        FILE gnuradio-epicastTargets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(gnuradio-epicastConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES cmake/gnuradio-epicastConfig.cmake
              ${PROJECT_BINARY_DIR}/gnuradio-epicastConfigVersion.cmake
        DESTINATION ${package_folder})

if(EPICAST_PYTHON)
    set(python_package ${EPICAST_PYTHON_DIR}/gnuradio/epicast)
    epicast_install_binary(_native ${python_package})
    install(DIRECTORY python/epicast/ DESTINATION ${python_package}
            REGEX "/(bindings|__pycache__|CMakeLists\\.txt|qa_[^/]*)$" EXCLUDE)
endif()

install(DIRECTORY grc/ DESTINATION ${EPICAST_BLOCKS_DIR} FILES_MATCHING PATTERN *.yml)
install(DIRECTORY examples/ DESTINATION ${EPICAST_EXAMPLES_DIR} USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE)
install(FILES docs/epicast.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR}
        FILES_MATCHING REGEX "\\.(md|png|svg)$")
