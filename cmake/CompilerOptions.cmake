# SPDX-License-Identifier: GPL-3.0-or-later
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# No -ffast-math: the receiver must be able to see NaN and infinity.
# No fused multiply-add: a seed must give the same bits on every processor.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -fno-math-errno
                    -ffp-contract=off)

# Most of a file's compile time goes to headers, so each target is one translation unit.
option(EPICAST_UNITY_BUILD "Compile the files of a layer together" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# epicast_compile_quickly(TARGET [OPTIMISATION])
#
# Code that touches no sample and no slot may name a lower level, such as -O1. With
# sanitizers it gets -Og, which compiles three times as fast as -O2.
function(epicast_compile_quickly target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${EPICAST_UNITY_BUILD})
    set(level ${ARGN})
    if(level AND EPICAST_SANITIZE)
        set(level -Og)
    endif()
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${level}>)
endfunction()

if(EPICAST_SANITIZE)
    add_compile_definitions(EPICAST_SANITIZED)
    add_compile_options(-fsanitize=${EPICAST_SANITIZE} -fno-sanitize-recover=all
                        -fno-omit-frame-pointer -O1 -g1)
    add_link_options(-fsanitize=${EPICAST_SANITIZE})
endif()
