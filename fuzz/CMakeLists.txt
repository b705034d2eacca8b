# SPDX-License-Identifier: GPL-3.0-or-later
# tools/fuzz builds and runs these. In other builds they are known only to clang-tidy.
foreach(name_and_layer frame:phy trace:scenario spectrum:scenario scenario:results)
    string(REPLACE ":" ";" pair ${name_and_layer})
    list(POP_FRONT pair name layer)
    if(EPICAST_SANITIZE MATCHES "fuzzer-no-link")
        add_executable(fuzz_${name} fuzz_${name}.cc)
        target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    else()
        add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL fuzz_${name}.cc)
    endif()
    target_link_libraries(fuzz_${name} PRIVATE epicast_${layer})
endforeach()
