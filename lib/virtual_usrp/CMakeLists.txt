# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(virtual_usrp OPTIMISE -O2 PUBLIC epicast_results
    PRIVATE Boost::filesystem gnuradio::gnuradio-fft)

# The driver that UHD loads. UHD tries every file of a module folder, so it is alone there.
file(GLOB driver CONFIGURE_DEPENDS module/*.cc)
add_library(epicast-virtual-usrp MODULE ${driver} socket.cc)
target_include_directories(epicast-virtual-usrp PRIVATE ${PROJECT_BINARY_DIR}/layers/virtual_usrp)
target_link_libraries(epicast-virtual-usrp PRIVATE UHD::UHD Threads::Threads)
target_link_options(epicast-virtual-usrp PRIVATE LINKER:--no-undefined)
epicast_compile_quickly(epicast-virtual-usrp -O1)
set_target_properties(epicast-virtual-usrp PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/modules)
