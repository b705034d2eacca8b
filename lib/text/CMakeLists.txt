# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(text PUBLIC epicast_base fmt::fmt)
