// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/settings.h"

namespace gr::epicast
{

/// Reads the scenario's message and its list, and sizes the frames for them. Throws
/// input_error for a message that the algorithm cannot carry.
void complete_messages(Settings& settings);

/// Throws input_error, naming the way out, for a message over radio.message_bytes.
void check_message_length(const Settings& settings, std::size_t bytes);

struct ScenarioMessage {
    NodeId node;
    Bytes bytes;
    bool every_turn;
};

/// What each source sends: its share of the list, or else the one message in all its
/// turns.
std::vector<ScenarioMessage> messages_of(const Settings& settings);

} // namespace gr::epicast
