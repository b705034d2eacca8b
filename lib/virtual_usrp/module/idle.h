// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/socket.h"

namespace gr::epicast
{

/// Waits until every other thread of this process sleeps, or until the deadline, and says
/// which. A flowgraph whose threads all sleep has done what it can with the samples so
/// far, and has handed over the bursts that follow from them.
bool wait_until_idle(Wall::time_point deadline);

} // namespace gr::epicast
