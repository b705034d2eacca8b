# SPDX-License-Identifier: GPL-3.0-or-later
# A project of a user's, which tools/check-install builds against an installation.
cmake_minimum_required(VERSION 3.20)
project(outside LANGUAGES C CXX)

find_package(gnuradio-epicast 1.0 REQUIRED)
add_executable(outside main.cpp)
target_link_libraries(outside PRIVATE gnuradio::gnuradio-epicast)
