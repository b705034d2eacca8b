// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/demodulator.h"

#include "phy/filters.h"

namespace gr::epicast
{

namespace
{

constexpr std::size_t list_size = 128;
/// Symbols at unit gain with more power than this are noise, or a frame 3 dB under it.
constexpr double max_frame_power = 3;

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

Demodulator::Demodulator(const Layout& layout, const FrameKey& key, std::uint64_t run_id)
    : d_codec(key, run_id, layout.frame_format()), d_format(layout.frame_format()),
      d_synchronizer(layout), d_decoder(list_size)
{
}

std::optional<Demodulated> Demodulator::demodulate(const Samples& narrow,
                                                   const SyncEstimate& sync,
                                                   std::optional<Slot> slot,
                                                   Channel channel)
{
    auto frame = search(narrow, sync, slot, channel);
    if (!frame) {
        return std::nullopt;
    }
    const Samples sent = d_format.assemble(d_encoded);
    const SyncEstimate refined = refine_sync(d_sync, d_symbols, sent);
    return Demodulated{std::move(*frame), refined,
                       error_power(d_synchronizer.symbols(narrow, refined), sent)};
}

/// Takes the likeliest bytes under an estimate, unless it shows no sign of a frame.
bool Demodulator::guess(const Samples& narrow, const SyncEstimate& sync)
{
    d_sync = sync;
    d_symbols = d_synchronizer.symbols(narrow, sync);
    if (!(mean_power(d_symbols) < max_frame_power)) {
        return false;
    }
    d_encoded = d_decoder.best(d_format.data_of(d_symbols));
    return true;
}

/// Tries harder step by step, so that a good frame costs one pass.
std::optional<Frame> Demodulator::search(const Samples& narrow,
                                         const SyncEstimate& sync,
                                         std::optional<Slot> slot,
                                         Channel channel)
{
    if (!guess(narrow, sync)) {
        return std::nullopt;
    }
    auto frame = d_codec.decode(d_encoded, slot, channel);
    if (frame ||
        !guess(narrow, refine_sync(d_sync, d_symbols, d_format.assemble(d_encoded)))) {
        return frame;
    }
    for (std::optional<Bytes> bytes = d_encoded; bytes; bytes = d_decoder.next()) {
        if ((frame = d_codec.decode(*bytes, slot, channel))) {
            d_encoded = *bytes;
            break;
        }
    }
    return frame;
}

} // namespace gr::epicast
