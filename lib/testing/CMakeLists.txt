# SPDX-License-Identifier: GPL-3.0-or-later
if(BUILD_TESTING)
    epicast_layer(testing PUBLIC PkgConfig::cppunit rapidcheck)
endif()
