# SPDX-License-Identifier: GPL-3.0-or-later
epicast_layer(flowgraphs PUBLIC epicast_blocks epicast_recording)
