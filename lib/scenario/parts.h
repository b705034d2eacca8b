// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"
#include "channel/channel_model.h"
#include "phy/receiver.h"
#include "phy/sample_clock.h"
#include "protocol/random_stream.h"
#include "scenario/settings.h"

namespace gr::epicast
{

/// Throws input_error for a scenario made for the slot model, as do all that need
/// samples.
void require_iq(const Settings& settings);

/// The band and slot layout.
Layout layout_of(const Settings& settings);

/// Throws input_error on air if there is no start time.
std::shared_ptr<SampleClock> clock_of(const Settings& settings);

ChannelModel channel_model_of(const Settings& settings);

/// The floor that is given or calibrated, or in loopback that of the simulated channel.
NoiseFloor floor_of(const Settings& settings);

/// The jammer, with the band's channels that she names turned into the protocol's.
JammerSettings jammer_of(const Settings& settings);
std::shared_ptr<const Schedule> schedule_of(const Settings& settings);

/// Throws input_error, which ends with `cure`, if the jammer is an IQ recording.
void require_schedule(const Settings& settings, const std::string& cure);

Receiver receiver_of(const Settings& settings);

/// How many channels the network can use; for Adv with no limit, those of the radio.
Channel channels_in_use(const Settings& settings);

/// Her level over a node's, if both have the same radio, cables and transmit gain.
double jammer_level_at_equal_gain_db(const Settings& settings);

/// Throws input_error unless the network has a node of this index.
NodeId checked_node(const Settings& settings, std::uint64_t index);

// A node's random streams: of the seed in loopback, so that runs repeat; on air, secret.
// They are apart, so that framing never changes a node's choices.
RandomStream
action_stream(const Settings& settings, NodeId node, std::uint64_t superframe = 0);
RandomStream nonce_stream(const Settings& settings, NodeId node);

} // namespace gr::epicast
