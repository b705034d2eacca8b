// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/deframer.h"

#include "phy/convolutional_code.h"
#include "phy/filters.h"
#include "phy/synchronizer.h"

namespace gr::epicast
{
namespace
{

constexpr std::size_t list_size = 128;
/// Symbols at unit gain with more power than this are noise, or a frame 3 dB under it.
constexpr double max_frame_power = 3;
/// A frame must be this far over interference, if that at least doubles the noise.
constexpr double capture_db = 4;
constexpr double interference_rise = 2;

double mean_power(const Samples& samples)
{
    return correlate(samples.data(), samples.data(), samples.size()).real() /
           samples.size();
}

double error_power(Samples received, const Samples& sent)
{
    for (std::size_t i = 0; i < sent.size(); ++i) {
        received[i] -= sent[i];
    }
    return mean_power(received);
}

} // namespace

struct Deframer::State {
    Layout layout;
    FrameCodec codec;
    NoiseFloor floor;
    BurstFormat format{layout.payload_bytes()};
    Synchronizer synchronizer{layout};
    ListDecoder decoder{list_size};

    SyncEstimate sync;
    Samples symbols;
    Bytes encoded;

    /// Takes the likeliest bytes under a new estimate, unless it shows no sign of a
    /// frame.
    bool demodulate(const Samples& narrow, const SyncEstimate& fresh)
    {
        sync = fresh;
        symbols = synchronizer.symbols(narrow, sync);
        if (!(mean_power(symbols) < max_frame_power)) {
            return false;
        }
        encoded = decoder.best(format.data_of(symbols));
        return true;
    }

    /// Tries harder step by step, so that a good frame costs one pass.
    std::optional<Frame> search(const Samples& narrow, Slot slot, Channel channel)
    {
        if (!demodulate(narrow, synchronizer.acquire(narrow))) {
            return std::nullopt;
        }
        auto frame = codec.decode(encoded, slot, channel);
        if (frame ||
            !demodulate(narrow, refine_sync(sync, symbols, format.assemble(encoded)))) {
            return frame;
        }
        for (std::optional<Bytes> guess = encoded; guess; guess = decoder.next()) {
            if ((frame = codec.decode(*guess, slot, channel))) {
                encoded = *guess;
                break;
            }
        }
        return frame;
    }
};

Deframer::Deframer(const Layout& layout,
                   const FrameKey& key,
                   std::uint64_t run_id,
                   const NoiseFloor& floor)
    : d_state(new State{layout, {key, run_id, layout.payload_bytes()}, floor})
{
}

Deframer::~Deframer() = default;

std::optional<Reception>
Deframer::decode(const Samples& narrow, Slot slot, Channel channel)
{
    State& state = *d_state;
    const Layout& layout = state.layout;
    layout.check_channel(channel);
    if (narrow.size() != layout.narrow_samples() || !all_finite(narrow)) {
        return std::nullopt;
    }
    auto frame = state.search(narrow, slot, channel);
    if (!frame) {
        return std::nullopt;
    }

    const Samples sent = state.format.assemble(state.encoded);
    const SyncEstimate sync = refine_sync(state.sync, state.symbols, sent);
    const double error = error_power(state.synchronizer.symbols(narrow, sync), sent);
    const double rest = error * std::norm(sync.gain);
    const double noise = state.floor.power.at(channel) * from_db(state.floor.margin_db);
    const double snr_db = -to_db(error);
    if (snr_db < capture_db && rest > interference_rise * noise) {
        return std::nullopt;
    }
    const double on_time = layout.slot_symbols() - layout.frame_symbols();
    return Reception{std::move(*frame), snr_db, sync.frequency * layout.symbol_rate(),
                     (sync.position - on_time) / 2 / layout.symbol_rate()};
}

} // namespace gr::epicast
