// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recording/recording.h"
#include "results/result.h"
#include "usrp/user_interface.h"

namespace gr::epicast
{

struct NodeTask {
    std::uint64_t index = 0;
    std::shared_ptr<Recording> recording;
    /// Gets the result, and the message if the node holds it. It is called once the run
    /// has ended in any way, and so before the device_error of a radio that fails midway.
    std::function<void(const Result&, const std::optional<Bytes>&)> deliver;
};

/// Runs one node on the scenario's USRP, until it halts or the user stops it. All that
/// can be checked without the device is checked before it is opened.
void run_usrp_node(const Settings& settings,
                   const NodeTask& task,
                   const UserInterface& user);

} // namespace gr::epicast
