// SPDX-License-Identifier: GPL-3.0-or-later
// The CPU time of each stage of the radio, and of its peers. Items are wide samples,
// except in decoding, where they are symbols, and in a search, where they are one
// channel's samples at two a symbol.

#include "channel/qa_test_link.h"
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
    TestLink link(at_rate(state.range(0)));
    link.receive();
    for ([[maybe_unused]] auto run : state) {
        DoNotOptimize(link.selector.select(link.wide.data(), channel));
    }
    count_items(state, link.wide.size());
}

/// The same taps, so the same rejection, and the same output rate. Calling work() spares
/// the peer the scheduler's cost.
void freq_xlating_fir_filter(State& state)
{
    TestLink link(at_rate(state.range(0)));
    link.receive();
    const auto taps = pulse_taps(link.layout);
    const auto peer = filter::freq_xlating_fir_filter_ccf::make(
        link.layout.samples_per_symbol() / 2, taps,
        link.layout.channel_offset_hz(channel), link.layout.sample_rate());
    volk::vector<gr_complex> in(link.wide.begin(), link.wide.end());
    in.resize(in.size() + taps.size());
    volk::vector<gr_complex> out(link.layout.narrow_samples());
    gr_vector_const_void_star inputs{in.data()};
    gr_vector_void_star outputs{out.data()};
    for ([[maybe_unused]] auto run : state) {
        DoNotOptimize(peer->work(out.size(), inputs, outputs));
    }
    count_items(state, link.wide.size());
}

void decode(State& state, double snr_db, NodeId senders)
{
    TestLink link({}, white_noise_at(snr_db));
    std::vector<Samples> slots;
    while (slots.size() < variety) {
        for (NodeId sender = 0; sender < senders; ++sender) {
            link.send(sender, channel,
                      senders == 1 ? link.anywhere(12e3) : TestLink::Offsets{});
        }
        link.receive();
        slots.push_back(link.select(channel).samples);
    }
    Slot slot = 0;
    for ([[maybe_unused]] auto run : state) {
        if (link.deframer.decode(slots[slot], slot, channel).has_value() !=
            (senders == 1)) {
            state.SkipWithError("the decoder gave the wrong answer");
        }
        slot = (slot + 1) % variety;
    }
    count_items(state, link.layout.frame_symbols());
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

/// Eight channels of noise alone, or with a frame in every slot of each.
void search_stream(State& state, bool is_full)
{
    TestLink link(version_2_radio(), white_noise_at(10));
    const Channel senders = is_full ? link.layout.channels() : 0;
    std::vector<Samples> slots;
    while (slots.size() < variety) {
        for (Channel each = 0; each < senders; ++each) {
            link.send(0, each, link.anywhere(12e3));
        }
        link.receive();
        slots.push_back(link.wide);
    }
    FrameSearch search(link.layout, TestLink::key, TestLink::run_id);
    std::size_t next = 0, found = 0;
    for ([[maybe_unused]] auto run : state) {
        found += search.push(slots[next++ % variety].data(), link.wide.size()).size();
    }
    if (found + search.finish().size() != next * senders) {
        state.SkipWithError("the search lost a frame");
    }
    count_items(state, link.layout.channels() * link.layout.narrow_samples());
}

void framesync64_stream(State& state, bool is_full)
{
    LiquidLink peer;
    std::vector<Samples> pieces;
    while (pieces.size() < variety) {
        Samples& piece = pieces.emplace_back(peer.transmit(10));
        if (!is_full) {
            write_noise(pieces.size(), 1, 1, 0, piece.data(), piece.size());
        }
    }
    std::size_t next = 0;
    for ([[maybe_unused]] auto run : state) {
        DoNotOptimize(peer.search(pieces[next++ % variety]));
    }
    count_items(state, pieces[0].size());
}

/// More than any step asks: in every slot the node both sends a frame and listens to a
/// collision, on which the decoder tries its whole list.
void busiest_node(State& state)
{
    TestLink link(at_rate(state.range(0), state.range(1)));
    const Frame frame = link.send(0, channel);
    link.send(1, channel);
    link.receive();
    for ([[maybe_unused]] auto run : state) {
        const NarrowbandSlot slot = link.selector.select(link.wide.data(), channel);
        DoNotOptimize(link.detector.detect(slot, channel));
        DoNotOptimize(link.deframer.decode(slot.samples, 0, channel));
        DoNotOptimize(
            link.modulator.burst(link.framer.symbols(frame, 0, channel), channel));
    }
    count_items(state, link.wide.size());
}

void jam_every_channel(State& state)
{
    TestLink link;
    std::vector<Channel> channels(link.layout.channels());
    std::iota(channels.begin(), channels.end(), 0);
    for ([[maybe_unused]] auto run : state) {
        DoNotOptimize(link.jammer.burst(link.slot++, channels));
    }
    count_items(state, link.layout.slot_samples());
}

/// One listener's slot, with four bursts in it.
void render(State& state, const ChannelSettings& settings)
{
    TestLink link({}, settings);
    for (NodeId sender = 0; sender < 4; ++sender) {
        link.send(sender, sender);
    }
    Samples out(link.layout.slot_samples());
    for ([[maybe_unused]] auto run : state) {
        link.channel_model.render(TestLink::listener, link.bursts, 0, out.data(),
                                  out.size());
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
BENCHMARK_CAPTURE(search_stream, noise, false);
BENCHMARK_CAPTURE(search_stream, full, true);
BENCHMARK_CAPTURE(framesync64_stream, noise, false);
BENCHMARK_CAPTURE(framesync64_stream, full, true);
BENCHMARK(busiest_node)->Args({20'000'000, 32})->Args({20'000'000, 256});
BENCHMARK(jam_every_channel);
BENCHMARK_CAPTURE(render, clean, ChannelSettings{});
BENCHMARK_CAPTURE(render, rough, rough_channel());

} // namespace
} // namespace gr::epicast

BENCHMARK_MAIN();
