# SPDX-License-Identifier: GPL-3.0-or-later
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks fft filter uhd)
find_package(Boost 1.74 REQUIRED COMPONENTS filesystem program_options)
find_package(nlohmann_json 3 REQUIRED)
find_package(tomlplusplus 3 REQUIRED)
pkg_check_modules(sodium REQUIRED IMPORTED_TARGET libsodium)
include(GnuradioPython)

if(BUILD_TESTING)
    pkg_check_modules(cppunit REQUIRED IMPORTED_TARGET cppunit)
    find_package(rapidcheck REQUIRED)
endif()
