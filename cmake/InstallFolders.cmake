# SPDX-License-Identifier: GPL-3.0-or-later
# Where the parts go, relative to the prefix. The program finds them from its own path.
include_guard()

# As for any GNU Radio module, -DGR_PYTHON_DIR names the Python folder. Otherwise it is
# one that Python already searches, if the prefix has one.
if(DEFINED CACHE{GR_PYTHON_DIR})
    set(EPICAST_PYTHON_DIR $CACHE{GR_PYTHON_DIR})
elseif(PYTHON_EXECUTABLE)
    execute_process(
        COMMAND ${PYTHON_EXECUTABLE} -I -c [[
import os, site, sys
prefix = os.path.abspath(sys.argv[1])
searched = [*site.getsitepackages(), site.getusersitepackages()]
inside = [os.path.relpath(folder, prefix) for folder in searched]
usual = os.path.join(*searched[0].split(os.sep)[-3:])
print(next((folder for folder in inside if folder.startswith("lib")), usual))
]] ${CMAKE_INSTALL_PREFIX}
        OUTPUT_VARIABLE EPICAST_PYTHON_DIR OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()

set(EPICAST_BLOCKS_DIR ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
set(EPICAST_EXAMPLES_DIR ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/epicast)
set(EPICAST_MODULES_DIR ${CMAKE_INSTALL_LIBDIR}/uhd/modules)

# epicast_route(VARIABLE FROM TO): the relative path between two installed folders.
function(epicast_route variable from to)
    cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
    cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
    cmake_path(RELATIVE_PATH to BASE_DIRECTORY ${from} OUTPUT_VARIABLE route)
    set(${variable} ${route} PARENT_SCOPE)
endfunction()
