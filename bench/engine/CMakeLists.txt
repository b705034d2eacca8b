# SPDX-License-Identifier: GPL-3.0-or-later
add_executable(bench_engine speed.cc plain_loop.cc)
target_link_libraries(bench_engine epicast_sim fmt::fmt)

add_executable(bench_engine_scaling scaling.cc)
target_link_libraries(bench_engine_scaling epicast_sim fmt::fmt Boost::headers)

add_executable(bench_engine_calibration calibration.cc attacks.cc)
target_link_libraries(bench_engine_calibration epicast_sim fmt::fmt Boost::program_options)

add_executable(bench_engine_adaptive adaptive.cc attacks.cc)
target_link_libraries(bench_engine_adaptive epicast_sim fmt::fmt)

add_executable(bench_engine_confirmed confirmed.cc attacks.cc)
target_link_libraries(bench_engine_confirmed epicast_sim fmt::fmt Boost::headers)

add_executable(bench_engine_fragments fragments.cc)
target_link_libraries(bench_engine_fragments epicast_sim fmt::fmt)
