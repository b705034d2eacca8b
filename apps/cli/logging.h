// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::epicast
{

/// Moves GNU Radio's log off standard output, where results go.
void log_to_standard_error();

} // namespace gr::epicast
