# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(text OPTIMISE -O2 PUBLIC epicast_base fmt::fmt)
