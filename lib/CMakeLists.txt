# SPDX-License-Identifier: GPL-3.0-or-later

# Each layer may depend only on those before it.
foreach(layer testing base text protocol adversary phy channel sim scenario results
        recording timing network api blocks usrp virtual_usrp)
    add_subdirectory(${layer})
endforeach()

# The layers share one namespace. A name that two of their headers define would link
# without a word, so the tests compile all of them together.
if(BUILD_TESTING)
    file(GLOB headers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.h)
    list(TRANSFORM headers REPLACE ".+" "#include \"\\0\"\n")
    string(JOIN "" includes ${headers})
    file(CONFIGURE OUTPUT all_headers.cc CONTENT "${includes}")
    add_library(all_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/all_headers.cc)
    target_link_libraries(all_headers
        epicast_usrp epicast_virtual_usrp epicast_testing gnuradio::gnuradio-uhd)
endif()

# The installed library exports what include/ declares, and nothing else.
add_library(gnuradio-epicast SHARED)
foreach(layer base api blocks)
    target_sources(gnuradio-epicast PRIVATE $<TARGET_OBJECTS:epicast_${layer}>)
    target_link_libraries(gnuradio-epicast PRIVATE epicast_${layer})
endforeach()
target_link_libraries(gnuradio-epicast PUBLIC gnuradio::gnuradio-runtime)
target_include_directories(gnuradio-epicast PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(gnuradio-epicast PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
