# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.20)

find_program(CCACHE ccache)
if(CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

project(gr-epicast VERSION 1.0.0 LANGUAGES CXX C
        DESCRIPTION "Jamming-resistant broadcast for GNU Radio")

option(BUILD_TESTING "Build the tests" ON)
option(EPICAST_BENCHMARKS "Build the benchmarks" ON)
option(EPICAST_PYTHON "Build the Python bindings, sweeps and reports" ON)
set(EPICAST_SANITIZE "" CACHE STRING "Sanitizers to build with, as in address,undefined")

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

list(PREPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(CompilerOptions)
include(Dependencies)
include(Layers)
if(BUILD_TESTING)
    enable_testing()
    add_custom_target(cpp_tests)
endif()

foreach(folder lib python/epicast apps bench fuzz tests docs)
    add_subdirectory(${folder})
endforeach()
include(Install)
