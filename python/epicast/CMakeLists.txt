# SPDX-License-Identifier: GPL-3.0-or-later
if(NOT EPICAST_PYTHON)
    return()
endif()
find_package(pybind11 REQUIRED)

# The build tree holds a whole package, so PYTHONPATH=build/python is all that it needs.
set(package ${PROJECT_BINARY_DIR}/python/gnuradio/epicast)

file(GLOB bindings CONFIGURE_DEPENDS bindings/*.cc)
pybind11_add_module(_native NO_EXTRAS ${bindings})
target_link_libraries(_native PRIVATE gnuradio-epicast epicast_results)
target_include_directories(_native PRIVATE ${PROJECT_BINARY_DIR}/layers/api)
target_compile_definitions(_native PRIVATE EPICAST_VERSION="${PROJECT_VERSION}")
epicast_compile_quickly(_native -O1)
set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})

file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     *.py *.html *.css)
list(FILTER files EXCLUDE REGEX "(^|/)qa_")
foreach(file ${files})
    add_custom_command(
        OUTPUT ${package}/${file}
        COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${package}/${file}
        DEPENDS ${file})
endforeach()
list(TRANSFORM files PREPEND ${package}/)
add_custom_target(python_package ALL DEPENDS ${files} _native)

epicast_python_tests()
