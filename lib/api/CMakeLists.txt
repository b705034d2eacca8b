# SPDX-License-Identifier: GPL-3.0-or-later
if(NOT TARGET epicast_results)
    return()
endif()
epicast_layer(api PUBLIC epicast_results)
