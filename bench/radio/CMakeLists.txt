# SPDX-License-Identifier: GPL-3.0-or-later
add_library(bench_liquid_link STATIC liquid_link.cc)
target_link_libraries(bench_liquid_link PUBLIC epicast_channel PRIVATE ${LIQUID_LIBRARY})

add_executable(bench_radio_speed speed.cc)
target_link_libraries(bench_radio_speed
    bench_liquid_link benchmark::benchmark gnuradio::gnuradio-filter)

add_executable(bench_radio_curves curves.cc)
target_link_libraries(bench_radio_curves bench_liquid_link Boost::boost)
