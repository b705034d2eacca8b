// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/channel_model.h"

#include <map>

namespace gr::epicast
{

/// The bursts that are in the air of a loopback network, and what they sum to.
class BurstBuffer
{
public:
    BurstBuffer(Layout layout, ChannelModel channel_model);

    void add(NodeId sender, SampleIndex start, Samples samples);
    void set_snr_db(double snr_db) { d_model.set_snr_db(snr_db); }

    /// What `receiver` samples in `slot`; with no receiver, what an observer does. Later
    /// slots' bursts are left out, as whether they have arrived depends on thread order.
    Samples render(Slot slot, std::optional<NodeId> receiver) const;

    /// The first slot from `slot` on in which a node's burst starts, or `never`.
    Slot next_node_burst(Slot slot) const;

    /// The slot in which a burst starts, with that burst alone at its nominal level.
    Samples as_received(NodeId sender, SampleIndex start, const Samples& samples) const;

    /// Forgets what cannot be heard from `slot` on. The jammer's earlier bursts go too:
    /// they exist only where someone heard or observed, which must not change a run.
    void forget_before(Slot slot);

private:
    struct Sent {
        NodeId sender;
        Samples samples;
    };

    Layout d_layout;
    ChannelModel d_model;
    std::multimap<SampleIndex, Sent> d_bursts;
};

} // namespace gr::epicast
