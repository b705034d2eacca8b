// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/settings.h"

namespace gr::epicast
{

/// Which channels a jammer takes in a slot in which she is on. It ranks the `in_use`
/// channels of the slot; she jams the first count() of them, or fewer as her budget ends.
class Placement
{
public:
    Placement(const JammerSettings& settings, std::uint64_t key);

    Channel count(Channel in_use) const;
    Channel rank_of(Channel channel, Slot slot, Channel in_use) const;
    Channel channel_of(Channel rank, Slot slot, Channel in_use) const;

private:
    Channel first_channel(Slot slot, Channel in_use) const;

    Strategy d_strategy;
    double d_fraction;
    Slot d_dwell;
    std::uint64_t d_key;
    std::vector<Channel> d_listed;
};

} // namespace gr::epicast
