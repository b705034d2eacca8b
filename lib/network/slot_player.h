// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/channel_model.h"
#include "network/live_jammer.h"
#include "phy/channel_selector.h"
#include "phy/framer.h"
#include "phy/modulator.h"
#include "phy/receiver.h"
#include "scenario/settings.h"

#include <map>

namespace gr::epicast
{

/// What the radios do in one slot.
struct SlotTraffic {
    struct Send {
        NodeId node;
        Channel channel;
        Frame frame;
    };
    struct Listen {
        NodeId node;
        Channel channel;
        ListenResult result;
    };

    std::vector<Send> sends;
    SlotJamming jamming;
    Samples interference; ///< the whole slot, or empty
    std::vector<Listen> listens;
};
using Traffic = std::map<Slot, SlotTraffic>;

/// Takes one slot through the transmitters, the channel and the receivers. For one thread
/// at a time; it keeps nothing from slot to slot but its buffers.
class SlotPlayer
{
public:
    explicit SlotPlayer(const Settings& settings);

    void apply(const ControlValues& controls);

    /// Fills in the results of the slot's listens, and changes nothing else.
    void play(Slot slot, Traffic& traffic);
    /// What an ideal observer samples in the slot.
    const Samples& observe(Slot slot, const Traffic& traffic);
    /// The earliest slot whose frames can spill into `slot`.
    Slot first_audible(Slot slot) const;

private:
    void transmit(Slot slot, const Traffic& traffic);

    Layout d_layout;
    ChannelModel d_channel;
    Framer d_framer;
    Modulator d_modulator;
    LiveWaveform d_jammer;
    ChannelSelector d_selector;
    Receiver d_receiver;
    std::vector<Samples> d_sent;
    std::vector<Burst> d_bursts;
    Samples d_band;
};

} // namespace gr::epicast
