# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(air PUBLIC epicast_phy PRIVATE Boost::boost)
