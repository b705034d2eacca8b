# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(results
    PUBLIC epicast_scenario epicast_sim
    PRIVATE nlohmann_json::nlohmann_json PkgConfig::sodium)
