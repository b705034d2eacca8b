# SPDX-License-Identifier: GPL-3.0-or-later

# epicast_layer(NAME [OPTIMISE level] [PUBLIC targets...] [PRIVATE targets...]
#               [TESTS targets...])
#
# Makes the current folder the static library epicast_NAME, and its qa_*.cc files the
# CppUnit program qa_NAME. A layer's headers are reached through a folder that holds
# that layer alone, so including from a layer that is not linked fails to compile.
function(epicast_layer name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "OPTIMISE" "PUBLIC;PRIVATE;TESTS")
    file(GLOB sources CONFIGURE_DEPENDS *.cc)
    file(GLOB tests CONFIGURE_DEPENDS qa_*.cc)
    list(FILTER sources EXCLUDE REGEX "/qa_[^/]*$")

    set(include_root ${PROJECT_BINARY_DIR}/layers/${name})
    file(MAKE_DIRECTORY ${include_root})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/${name} SYMBOLIC)

    add_library(epicast_${name} STATIC ${sources})
    epicast_compile_quickly(epicast_${name} ${arg_OPTIMISE})
    target_include_directories(epicast_${name} PUBLIC ${include_root})
    target_link_libraries(epicast_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})

    if(BUILD_TESTING AND tests)
        add_executable(qa_${name} ${tests})
        epicast_compile_quickly(qa_${name} ${arg_OPTIMISE})
        target_link_libraries(qa_${name} epicast_${name} epicast_testing ${arg_TESTS})
        add_dependencies(cpp_tests qa_${name})
        add_test(NAME qa_${name} COMMAND qa_${name})
        set_tests_properties(qa_${name} PROPERTIES LABELS cpp TIMEOUT 900)
    endif()
endfunction()

# epicast_python_tests()
#
# Runs each qa_*.py of the current folder against the build tree.
function(epicast_python_tests)
    if(NOT BUILD_TESTING OR NOT EPICAST_PYTHON)
        return()
    endif()
    set(environment
        PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests
        PYTHONDONTWRITEBYTECODE=1
        EPICAST_BUILD=${PROJECT_BINARY_DIR})
    file(GLOB tests CONFIGURE_DEPENDS qa_*.py)
    foreach(test ${tests})
        get_filename_component(name ${test} NAME_WE)
        add_test(NAME ${name} COMMAND ${PYTHON_EXECUTABLE} ${test})
        set_tests_properties(${name} PROPERTIES
            LABELS python TIMEOUT 900 ENVIRONMENT "${environment}")
    endforeach()
endfunction()
