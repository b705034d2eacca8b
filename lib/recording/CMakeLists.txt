# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(recording PUBLIC epicast_results PRIVATE nlohmann_json::nlohmann_json)
