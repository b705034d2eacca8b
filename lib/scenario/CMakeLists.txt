# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(scenario OPTIMISE -O2
    PUBLIC epicast_text epicast_protocol epicast_adversary epicast_phy epicast_channel epicast_sim
    PRIVATE tomlplusplus::tomlplusplus PkgConfig::sodium)
