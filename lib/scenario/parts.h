// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"
#include "air/air.h"
#include "phy/noise_floor.h"
#include "phy/sample_clock.h"
#include "protocol/random_stream.h"
#include "scenario/settings.h"

namespace gr::epicast
{

/// The band and slot layout. Throws input_error for a scenario made for the slot model.
Layout layout_of(const Settings& settings);

/// Throws input_error on air if there is no start time.
SampleClock clock_of(const Settings& settings);

Air air_of(const Settings& settings);

/// The floor that is given or calibrated, or in loopback that of the simulated channel.
NoiseFloor floor_of(const Settings& settings);

std::shared_ptr<const Schedule> schedule_of(const Settings& settings);

constexpr Heard heard_as(FrameType type)
{
    return type == FrameType::message ? Heard::message : Heard::beacon;
}

/// Throws input_error unless the network has a node of this index.
NodeId checked_node(const Settings& settings, std::uint64_t index);

/// Stream `number` of the seed in loopback, so that runs repeat; on air, a secret one.
RandomStream private_stream(const Settings& settings, std::uint64_t number);

} // namespace gr::epicast
