# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(blocks PUBLIC epicast_api gnuradio::gnuradio-runtime)
