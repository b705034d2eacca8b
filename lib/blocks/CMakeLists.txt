# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(blocks OPTIMISE -O2 PUBLIC epicast_api gnuradio::gnuradio-runtime
    TESTS gnuradio::gnuradio-blocks)
