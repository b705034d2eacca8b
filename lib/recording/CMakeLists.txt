# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(recording OPTIMISE -O2 PUBLIC epicast_results
    PRIVATE nlohmann_json::nlohmann_json PkgConfig::archive)
