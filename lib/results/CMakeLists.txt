# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(results OPTIMISE -O2
    PUBLIC epicast_scenario epicast_sim
    PRIVATE nlohmann_json::nlohmann_json PkgConfig::sodium)
