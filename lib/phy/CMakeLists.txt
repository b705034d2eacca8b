# SPDX-License-Identifier: GPL-3.0-or-later
pkg_check_modules(fftw3f REQUIRED IMPORTED_TARGET GLOBAL fftw3f)
epicast_layer(phy
    PUBLIC epicast_base Volk::volk
    PRIVATE gnuradio::gnuradio-fft gnuradio::gnuradio-filter PkgConfig::fftw3f
            PkgConfig::isal PkgConfig::sodium Boost::boost)
