# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(usrp PUBLIC epicast_flowgraphs PRIVATE gnuradio::gnuradio-uhd)
