# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(protocol PUBLIC epicast_base PRIVATE PkgConfig::sodium Boost::headers)
