# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(base)
target_include_directories(epicast_base PUBLIC ${PROJECT_SOURCE_DIR}/include)
