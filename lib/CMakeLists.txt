# SPDX-License-Identifier: GPL-3.0-or-later

# Each layer may depend only on those before it.
foreach(layer testing base text protocol adversary phy air sim scenario results
        recording api blocks flowgraphs usrp virtual_usrp)
    add_subdirectory(${layer})
endforeach()

# The installed library exports what include/ declares, and nothing else.
add_library(gnuradio-epicast SHARED)
foreach(layer base api blocks flowgraphs)
    target_sources(gnuradio-epicast PRIVATE $<TARGET_OBJECTS:epicast_${layer}>)
    target_link_libraries(gnuradio-epicast PRIVATE epicast_${layer})
endforeach()
target_link_libraries(gnuradio-epicast PUBLIC gnuradio::gnuradio-runtime)
target_include_directories(gnuradio-epicast PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(gnuradio-epicast PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
