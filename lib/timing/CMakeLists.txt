# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(timing OPTIMISE -O2 PUBLIC epicast_results)
