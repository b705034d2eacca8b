// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/frame_search.h"

#include <algorithm>

namespace gr::epicast
{

namespace
{

/// Noise passes this at one delay in 2,000, and a frame at 2 dB fails it once in 10,000.
constexpr float min_preamble_score = 0.28F;
/// A match of m over N known symbols comes of noise with a chance of about exp(-mN).
constexpr double min_match_times_symbols = 16;
/// Data passes for a preamble now and then, but not for its pilots too.
constexpr double clear_match = 0.7;

} // namespace

FrameSearch::FrameSearch(const Layout& layout,
                         const FrameKey& key,
                         std::uint64_t run_id,
                         Channel channels)
    : d_layout(layout), d_channelizer(layout), d_correlator(layout),
      d_demodulator(layout, key, run_id),
      d_min_match(std::max(0.2,
                           min_match_times_symbols /
                               BurstFormat(layout.frame_format()).known().size())),
      // Zeros before the stream, so that a frame may begin with its first sample.
      d_window(2 * Layout::filter_symbols * layout.samples_per_symbol()),
      d_channels(std::min(channels, layout.channels())),
      d_first_narrow(-3 * static_cast<std::int64_t>(Layout::filter_symbols))
{
}

std::vector<FoundFrame> FrameSearch::push(const gr_complex* wideband, std::size_t count)
{
    std::vector<FoundFrame> found;
    for (const gr_complex* end = wideband + count; wideband != end;) {
        const auto taken = std::min<std::size_t>(end - wideband, d_layout.slot_samples() -
                                                                     d_window.size());
        d_window.insert(d_window.end(), wideband, wideband + taken);
        wideband += taken;
        if (d_window.size() == d_layout.slot_samples()) {
            filter_window(found);
        }
    }
    std::stable_sort(
        found.begin(), found.end(),
        [](const FoundFrame& a, const FoundFrame& b) { return a.start < b.start; });
    return found;
}

std::vector<FoundFrame> FrameSearch::finish()
{
    const Samples zeros(2 * d_layout.slot_samples());
    return push(zeros.data(), zeros.size());
}

/// Windows overlap by the filter's length, as the channelizer's output lacks its ends.
void FrameSearch::filter_window(std::vector<FoundFrame>& found)
{
    constexpr std::size_t edge = Layout::filter_symbols;
    d_channelizer.load(d_window.data());
    d_window.erase(d_window.begin(),
                   d_window.end() - edge * d_layout.samples_per_symbol());

    const std::size_t reach = 2 * d_layout.frame_symbols() + Synchronizer::margin;
    std::size_t searched = 0;
    for (Channel channel = 0; channel < d_channels.size(); ++channel) {
        ChannelState& state = d_channels[channel];
        const Samples fresh = d_channelizer.extract(channel).samples;
        state.narrow.insert(state.narrow.end(), fresh.begin() + edge, fresh.end() - edge);
        const std::size_t scored = state.scores.size();
        d_correlator.score(&state.narrow[scored],
                           state.narrow.size() + 1 - PreambleCorrelator::span - scored,
                           state.scores);
        if (state.narrow.size() < reach + Synchronizer::margin) {
            continue;
        }
        search(channel, state.narrow.size() - reach, found);
        searched = state.narrow.size() - reach - Synchronizer::margin;
        state.narrow.erase(state.narrow.begin(), state.narrow.begin() + searched);
        state.scores.erase(state.scores.begin(), state.scores.begin() + searched);
        state.next -= searched;
    }
    d_first_narrow += static_cast<std::int64_t>(searched);
}

void FrameSearch::search(Channel channel, std::size_t end, std::vector<FoundFrame>& found)
{
    ChannelState& state = d_channels[channel];
    for (; state.next < end; ++state.next) {
        const float* score = &state.scores[state.next];
        if (*score < min_preamble_score || *score <= score[-1] || *score < score[1]) {
            continue;
        }
        if (auto frame = decode(channel, state.next)) {
            found.push_back(std::move(*frame));
            state.next += 2 * d_layout.frame_symbols() - Synchronizer::margin;
        }
    }
}

std::optional<FoundFrame> FrameSearch::decode(Channel channel, std::size_t position)
{
    const Samples& narrow = d_channels[channel].narrow;
    Synchronizer& synchronizer = d_demodulator.synchronizer();
    const SyncEstimate first = synchronizer.acquire_at(narrow, position);
    const double match = synchronizer.known_symbol_match(narrow, first);
    if (!(match >= d_min_match)) {
        return std::nullopt;
    }
    auto burst = d_demodulator.demodulate(narrow, first, std::nullopt, channel);
    if (!burst) {
        d_undecoded += match >= clear_match ? 1 : 0;
        return std::nullopt;
    }
    const SyncEstimate& sync = burst->sync;
    const double symbol = (d_first_narrow + sync.position - Layout::filter_symbols) / 2;
    return FoundFrame{std::move(burst->frame),
                      channel,
                      symbol * d_layout.samples_per_symbol(),
                      to_db(std::norm(sync.gain)),
                      -to_db(burst->error_power),
                      sync.frequency * d_layout.symbol_rate()};
}

} // namespace gr::epicast
