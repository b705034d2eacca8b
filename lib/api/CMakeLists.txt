# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(api PUBLIC epicast_results)
