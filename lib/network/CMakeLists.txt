# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(network OPTIMISE -O2 PUBLIC epicast_recording epicast_timing PRIVATE Threads::Threads)
