// SPDX-License-Identifier: GPL-3.0-or-later
// What the program does on a USRP: be a node, be the jammer, or measure the floor.
#pragma once

#include "network/node_reports.h"
#include "phy/floor_estimator.h"
#include "recording/recording.h"
#include "results/result.h"
#include "scenario/settings.h"
#include "usrp/user_interface.h"

namespace gr::epicast
{

struct NodeTask {
    std::uint64_t index = 0;
    std::shared_ptr<Recording> recording;
    /// Whether a source sends the scenario's message or list.
    bool sends_scenario = true;
    /// For a source in a series: a further message, if one has come. It is asked often,
    /// while the queue has room.
    std::function<std::optional<Bytes>()> next_message;
    /// Called as soon as the node holds a message that is new to it.
    std::function<void(const MessageHeld&)> on_message;
    /// Called as each superframe ends. The last call comes once the run has ended in any
    /// way, and so before the device_error of a radio that fails midway.
    std::function<void(const Result&)> on_result;
};

/// Runs one node on the scenario's USRP, until it halts or the user stops it. All that
/// can be checked without the device is checked before it is opened.
void run_usrp_node(const Settings& settings,
                   const NodeTask& task,
                   const UserInterface& user);

/// Plays the scenario's jamming on its USRP, until the budget is spent or the user stops
/// it. Once anything may have been sent, `deliver` gets the report and the transmit gain
/// that she used, even if device_error follows; in a series, one for each superframe.
/// Nothing is opened without the user's statement `cabled_or_shielded`.
void run_usrp_jammer(const Settings& settings,
                     bool cabled_or_shielded,
                     const UserInterface& user,
                     const std::function<void(const JamReport&, double)>& deliver);

/// Listens for so many slots and measures each channel. It opens no transmitter. Throws
/// as open_device() does, and device_error if no samples come.
FloorEstimate
survey_floor(const Settings& settings, std::size_t slots, const UserInterface& user);

} // namespace gr::epicast
