// SPDX-License-Identifier: GPL-3.0-or-later
// The CPU time of each stage of the radio, and of its peers. Items are wide samples,
// except in decoding, where they are symbols.

#include "air/qa_rig.h"
#include "liquid_link.h"
#include "phy/filters.h"

#include <benchmark/benchmark.h>
#include <gnuradio/filter/freq_xlating_fir_filter.h>

#include <numeric>

namespace gr::epicast
{
namespace
{

using benchmark::DoNotOptimize;
using benchmark::State;

constexpr Channel channel = 2;
/// Different slots to cycle through, so that no branch is learnt by heart.
constexpr std::size_t variety = 64;

RadioSettings at_rate(std::uint64_t sample_rate, std::size_t payload_bytes = 32)
{
    RadioSettings settings;
    settings.sample_rate = sample_rate;
    settings.payload_bytes = payload_bytes;
    return settings;
}

void count_items(State& state, std::size_t each)
{
    state.SetItemsProcessed(state.iterations() * each);
}

void select_channel(State& state)
{
    Rig rig(at_rate(state.range(0)));
    rig.receive();
    for ([[maybe_unused]] auto run : state) {
        DoNotOptimize(rig.selector.select(rig.wide.data(), channel));
    }
    count_items(state, rig.wide.size());
}

/// The same taps, so the same rejection, and the same output rate. Calling work() spares
/// the peer the scheduler's cost.
void freq_xlating_fir_filter(State& state)
{
    Rig rig(at_rate(state.range(0)));
    rig.receive();
    const auto taps = pulse_taps(rig.layout);
    const auto peer = filter::freq_xlating_fir_filter_ccf::make(
        rig.layout.samples_per_symbol() / 2, taps, rig.layout.channel_offset_hz(channel),
        rig.layout.sample_rate());
    volk::vector<Sample> in(rig.wide.begin(), rig.wide.end());
    in.resize(in.size() + taps.size());
    volk::vector<Sample> out(rig.layout.narrow_samples());
    gr_vector_const_void_star inputs{in.data()};
    gr_vector_void_star outputs{out.data()};
    for ([[maybe_unused]] auto run : state) {
        DoNotOptimize(peer->work(out.size(), inputs, outputs));
    }
    count_items(state, rig.wide.size());
}

void decode(State& state, double snr_db, NodeId senders)
{
    Rig rig({}, white_noise_at(snr_db));
    std::vector<Samples> slots;
    while (slots.size() < variety) {
        for (NodeId sender = 0; sender < senders; ++sender) {
            rig.send(sender, channel, senders == 1 ? rig.anywhere(12e3) : Rig::Offsets{});
        }
        rig.receive();
        slots.push_back(rig.selector.extract(channel).samples);
    }
    Slot slot = 0;
    for ([[maybe_unused]] auto run : state) {
        if (rig.deframer.decode(slots[slot], slot, channel).has_value() !=
            (senders == 1)) {
            state.SkipWithError("the decoder gave the wrong answer");
        }
        slot = (slot + 1) % variety;
    }
    count_items(state, rig.layout.frame_symbols());
}

void framesync64(State& state)
{
    LiquidLink peer;
    std::vector<Samples> frames;
    while (frames.size() < variety) {
        frames.push_back(peer.transmit(20));
    }
    std::size_t next = 0;
    for ([[maybe_unused]] auto run : state) {
        if (!peer.receive(frames[next++ % variety])) {
            state.SkipWithError("the peer lost a frame");
        }
    }
    count_items(state, LiquidLink::frame_symbols);
}

/// More than any step asks: in every slot the node both sends a frame and listens to a
/// collision, on which the decoder tries its whole list.
void busiest_node(State& state)
{
    Rig rig(at_rate(state.range(0), state.range(1)));
    const Frame frame = rig.send(0, channel);
    rig.send(1, channel);
    rig.receive();
    for ([[maybe_unused]] auto run : state) {
        const NarrowSlot slot = rig.selector.select(rig.wide.data(), channel);
        DoNotOptimize(rig.detector.detect(slot, channel));
        DoNotOptimize(rig.deframer.decode(slot.samples, 0, channel));
        DoNotOptimize(
            rig.modulator.burst(rig.framer.symbols(frame, 0, channel), channel));
    }
    count_items(state, rig.wide.size());
}

void jam_every_channel(State& state)
{
    Rig rig;
    std::vector<Channel> channels(rig.layout.channels());
    std::iota(channels.begin(), channels.end(), 0);
    for ([[maybe_unused]] auto run : state) {
        DoNotOptimize(rig.jammer.burst(rig.slot++, channels));
    }
    count_items(state, rig.layout.slot_samples());
}

/// One listener's slot, with four bursts in it.
void render(State& state, const ChannelSettings& settings)
{
    Rig rig({}, settings);
    for (NodeId sender = 0; sender < 4; ++sender) {
        rig.send(sender, sender);
    }
    Samples out(rig.layout.slot_samples());
    for ([[maybe_unused]] auto run : state) {
        rig.air.render(Rig::listener, rig.bursts, 0, out.data(), out.size());
        DoNotOptimize(out.data());
    }
    count_items(state, out.size());
}

BENCHMARK(select_channel)->Arg(3'125'000)->Arg(20'000'000)->Arg(25'000'000);
BENCHMARK(freq_xlating_fir_filter)->Arg(3'125'000)->Arg(20'000'000)->Arg(25'000'000);
BENCHMARK_CAPTURE(decode, strong, 20, 1);
BENCHMARK_CAPTURE(decode, weak, 4.5, 1);
BENCHMARK_CAPTURE(decode, collision, 20, 2);
BENCHMARK(framesync64);
BENCHMARK(busiest_node)->Args({20'000'000, 32})->Args({20'000'000, 256});
BENCHMARK(jam_every_channel);
BENCHMARK_CAPTURE(render, clean, ChannelSettings{});
BENCHMARK_CAPTURE(render, rough, rough_channel());

} // namespace
} // namespace gr::epicast

BENCHMARK_MAIN();
