# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(scenario
    PUBLIC epicast_text epicast_protocol epicast_adversary epicast_phy epicast_air epicast_sim
    PRIVATE tomlplusplus::tomlplusplus PkgConfig::sodium)
