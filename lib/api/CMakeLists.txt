# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(api OPTIMISE -O1 PUBLIC epicast_network)
