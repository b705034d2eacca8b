// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/random.h"
#include "channel/link.h"
#include "phy/channel_selector.h"
#include "phy/frame_search.h"
#include "phy/framer.h"
#include "phy/jam_synthesizer.h"
#include "phy/modulator.h"
#include "phy/receiver.h"

#include <deque>

namespace gr::epicast
{

inline ChannelSettings white_noise_at(double snr_db)
{
    ChannelSettings settings;
    settings.snr_db = snr_db;
    return settings;
}

inline RadioSettings version_2_radio()
{
    RadioSettings settings;
    settings.frame_version = 2;
    return settings;
}

/// Every impairment, at values that small USRPs in a room would show.
inline ChannelSettings rough_channel()
{
    ChannelSettings settings;
    settings.snr_db = 18;
    settings.gain_spread_db = 4;
    settings.cfo_hz = 6000;
    settings.clock_offset_us = 10;
    settings.drift_ppm = 2.5;
    settings.delay_us = 0.5;
    settings.echo_db = -8;
    settings.fading_slots = 40;
    settings.dc_offset_db = 5;
    settings.iq_image_db = -40;
    settings.headroom_db = 30;
    return settings;
}

/// Senders, a jammer and one listener on a simulated channel, a slot at a time. It serves
/// the tests and the benchmarks.
class TestLink
{
public:
    static constexpr NodeId nodes = 8;
    static constexpr NodeId listener = nodes - 1;
    static constexpr FrameKey key{1, 2, 3};
    static constexpr std::uint64_t run_id = 7;

    /// Exact offsets for one burst, on top of the channel's seeded ones.
    struct Offsets {
        double cfo_hz = 0;
        double delay_seconds = 0;
        double gain_db = 0;
    };

    explicit TestLink(const RadioSettings& radio = {},
                      const ChannelSettings& channel = {},
                      std::uint64_t seed = 1)
        : layout(radio), channel_model(layout, channel, nodes, seed),
          floor(noise_floor(radio, channel_model.settings().noise_power())),
          jammer(layout, seed), random{seed}
    {
    }

    /// Sends a full frame of random bytes, at a random phase, and returns it.
    Frame send(NodeId sender, Channel channel, const Offsets& offsets = {0, 0, 0})
    {
        Frame frame{FrameType::message, Bytes(layout.payload_bytes())};
        for (std::uint8_t& byte : frame.payload) {
            byte = random();
        }
        send(sender, channel, frame, offsets);
        return frame;
    }

    void send(NodeId sender, Channel channel, Frame frame, const Offsets& offsets)
    {
        frame.nonce = random();
        const Samples clean =
            modulator.burst(framer.symbols(frame, slot, channel), channel);
        const float gain = std::sqrt(from_db(offsets.gain_db));
        Link link{{{gain * phasor(random.unit())}}};
        link.delay = offsets.delay_seconds * layout.sample_rate();
        link.frequency = offsets.cfo_hz / layout.sample_rate();
        Samples shifted(layout.slot_samples());
        add_burst({sender, layout.burst_start(slot), clean.data(), clean.size()}, link,
                  layout.slot_start(slot), shifted.data(), shifted.size());
        transmit(sender, layout.slot_start(slot), std::move(shifted));
    }

    /// This far apart in frequency, either way, and anywhere in the guard.
    Offsets anywhere(double cfo_hz)
    {
        return {random.unit() < 0.5 ? cfo_hz : -cfo_hz,
                random.within(layout.guard_seconds())};
    }

    void jam(const std::vector<Channel>& channels)
    {
        transmit(jammer_radio, layout.jam_start(slot), jammer.burst(slot, channels));
    }

    void transmit(NodeId sender, SampleIndex start, Samples samples)
    {
        const Samples& kept = d_samples.emplace_back(std::move(samples));
        bursts.push_back({sender, start, kept.data(), kept.size()});
    }

    /// Ends the slot, leaving it in `wide`.
    void receive()
    {
        wide.resize(layout.slot_samples());
        channel_model.render(listener, bursts, layout.slot_start(slot++), wide.data(),
                             wide.size());

        bursts.clear();
        d_samples.clear();
    }

    // These ask about the slot last received.
    NarrowbandSlot select(Channel channel)
    {
        return selector.select(wide.data(), channel);
    }
    Detection detect(Channel channel)
    {
        return detector.detect(select(channel), channel);
    }

    std::optional<Reception> decode(Channel channel)
    {
        return deframer.decode(select(channel).samples, slot - 1, channel);
    }

    Heard hear(Channel channel)
    {
        if (detect(channel).silent) {
            return Heard::silence;
        }
        const auto reception = decode(channel);
        return reception ? heard_as(reception->frame.type) : Heard::noise;
    }

    /// Whether a frame sent with these offsets is delivered, byte for byte.
    bool delivers(Channel channel, const Offsets& offsets)
    {
        const Frame frame = send(0, channel, offsets);
        receive();
        const auto reception = detect(channel).silent ? std::nullopt : decode(channel);
        return reception && reception->frame.payload == frame.payload;
    }

    Layout layout;
    ChannelModel channel_model;
    NoiseFloor floor;
    JamSynthesizer jammer;
    SplitMix64 random;
    Framer framer{layout, key, run_id};
    Modulator modulator{layout};
    ChannelSelector selector{layout};

    Detector detector{layout, floor};
    Deframer deframer{layout, key, run_id, floor};
    Slot slot = 0;
    std::vector<Burst> bursts;
    Samples wide;

private:
    std::deque<Samples> d_samples;
};

/// Plays a slot of random senders and jamming, and counts the channels on which the radio
/// does not hear what the slot model says.
inline int departures_in_random_slot(TestLink& link)
{
    std::vector<Heard> expected(link.layout.channels(), Heard::silence);
    for (NodeId sender = 0; sender < TestLink::listener; ++sender) {
        const Channel channel = link.random() % expected.size();
        const bool beacon = link.random() % 4 == 0;
        link.send(
            sender, channel,
            beacon ? Frame{FrameType::beacon} : Frame{FrameType::message, {1, 2, 3}}, {});
        const Heard alone = beacon ? Heard::beacon : Heard::message;
        expected[channel] = expected[channel] == Heard::silence ? alone : Heard::noise;
    }
    std::vector<Channel> jammed;
    for (Channel channel = 0; channel < expected.size(); ++channel) {
        if (link.random() % 4 == 0) {
            jammed.push_back(channel);
            expected[channel] = Heard::noise;
        }
    }
    link.jam(jammed);
    link.receive();
    int departures = 0;
    for (Channel channel = 0; channel < expected.size(); ++channel) {
        departures += link.hear(channel) == expected[channel] ? 0 : 1;
    }
    return departures;
}

/// Sends a frame in each slot, to a search that is told nothing of the slots.
inline std::size_t
frames_lost_by_search(TestLink& link, std::size_t frames, double cfo_hz)
{
    FrameSearch search(link.layout, TestLink::key, TestLink::run_id);
    std::size_t found = 0;
    for (std::size_t frame = 0; frame < frames; ++frame) {
        link.send(0, frame % link.layout.channels(), link.anywhere(cfo_hz));
        link.receive();
        found += search.push(link.wide.data(), link.wide.size()).size();
    }
    return frames - found - search.finish().size();
}

} // namespace gr::epicast
