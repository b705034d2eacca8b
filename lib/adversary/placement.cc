// SPDX-License-Identifier: GPL-3.0-or-later
#include "adversary/placement.h"

#include "base/arithmetic.h"

namespace gr::epicast
{

Placement::Placement(const JammerSettings& settings, std::uint64_t key)
    : d_strategy(settings.strategy), d_fraction(fraction_of(settings)),
      d_dwell(settings.dwell), d_key(key)
{
    if (d_strategy == Strategy::fixed) {
        d_listed = settings.channels;
        std::sort(d_listed.begin(), d_listed.end());
        d_listed.erase(std::unique(d_listed.begin(), d_listed.end()), d_listed.end());
    }
}

Channel Placement::count(Channel in_use) const
{
    if (!d_listed.empty())
        return std::lower_bound(d_listed.begin(), d_listed.end(), in_use) -
               d_listed.begin();
    return static_cast<Channel>(round_up(d_fraction * static_cast<double>(in_use)));
}

Channel Placement::rank_of(Channel channel, Slot slot, Channel in_use) const
{
    if (!d_listed.empty()) {
        const auto found = std::lower_bound(d_listed.begin(), d_listed.end(), channel);
        return found != d_listed.end() && *found == channel ? found - d_listed.begin()
                                                            : in_use;
    }
    const Channel first = first_channel(slot, in_use);
    return channel >= first ? channel - first : channel + in_use - first;
}

Channel Placement::channel_of(Channel rank, Slot slot, Channel in_use) const
{
    return d_listed.empty() ? (first_channel(slot, in_use) + rank) % in_use
                            : d_listed[rank];
}

Channel Placement::first_channel(Slot slot, Channel in_use) const
{
    if (d_strategy == Strategy::fixed)
        return 0;
    if (d_strategy == Strategy::sweep)
        return slot / d_dwell % in_use;
    // A fresh place in each slot treats all channels alike.
    return below(in_use, mix(d_key, slot));
}

} // namespace gr::epicast
