# SPDX-License-Identifier: GPL-3.0-or-later
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# No -ffast-math: the receiver must be able to see NaN and infinity.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -fno-math-errno)

if(EPICAST_SANITIZE)
    add_compile_options(-fsanitize=${EPICAST_SANITIZE} -fno-sanitize-recover=all
                        -fno-omit-frame-pointer -O1 -g1)
    add_link_options(-fsanitize=${EPICAST_SANITIZE})
endif()
