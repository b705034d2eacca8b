# SPDX-License-Identifier: GPL-3.0-or-later
if(NOT EPICAST_BENCHMARKS)
    return()
endif()

find_package(benchmark QUIET)
find_library(LIQUID_LIBRARY liquid)
if(NOT benchmark_FOUND OR NOT LIQUID_LIBRARY)
    message(STATUS "No benchmarks: they need libbenchmark-dev and libliquid-dev")
    return()
endif()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_subdirectory(radio)
add_subdirectory(engine)
