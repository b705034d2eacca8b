# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(usrp OPTIMISE -O1 PUBLIC epicast_blocks PRIVATE gnuradio::gnuradio-uhd)
