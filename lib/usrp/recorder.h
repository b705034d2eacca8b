// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recording/recording.h"

#include <gnuradio/runtime_types.h>

namespace gr::epicast
{

class monitor_impl;

/// Has `recording` take its slots from an output tagged with `rx_time`, and its
/// annotations from `run_monitor`. Call Recording::finish() once the flowgraph has ended.
void attach_recorder(gr::top_block& flowgraph,
                     const gr::basic_block_sptr& source,
                     int port,
                     monitor_impl& run_monitor,
                     const Settings& settings,
                     const std::shared_ptr<Recording>& recording);

} // namespace gr::epicast
