# SPDX-License-Identifier: GPL-3.0-or-later
foreach(layer protocol adversary phy air sim)
    if(NOT TARGET epicast_${layer})
        return()
    endif()
endforeach()
epicast_layer(scenario
    PUBLIC epicast_text epicast_protocol epicast_adversary epicast_phy epicast_air epicast_sim
    PRIVATE tomlplusplus::tomlplusplus PkgConfig::sodium)
