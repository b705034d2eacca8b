# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(channel PUBLIC epicast_phy)
