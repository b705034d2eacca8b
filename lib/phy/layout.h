// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/frame.h"
#include "phy/samples.h"
#include "phy/settings.h"

namespace gr::epicast
{

/// Where channels lie in the band and bursts in a slot. Cheap to copy.
///
/// Wideband samples are the radio's, and hold every channel. Narrowband samples hold one
/// channel, at two a symbol. Sizes are in wide samples unless their name says otherwise.
class Layout
{
public:
    static constexpr double rolloff = 0.35;
    static constexpr std::size_t filter_symbols = 12;
    /// Mean power of a node's burst as it goes to the DAC.
    static constexpr double burst_power = 0.25;

    /// Throws input_error if the channels do not fit the band.
    explicit Layout(const RadioSettings& settings);

    const RadioSettings& settings() const { return d_settings; }
    Channel channels() const { return d_settings.channels; }
    std::size_t payload_bytes() const { return d_settings.payload_bytes; }
    FrameFormat frame_format() const
    {
        return {payload_bytes(), d_settings.frame_version};
    }

    std::uint64_t sample_rate() const { return d_sample_rate; }
    std::size_t samples_per_symbol() const { return d_samples_per_symbol; }
    double symbol_rate() const;
    /// Between the nulls of a channel's spectrum.
    double channel_width_hz() const { return (1 + rolloff) * symbol_rate(); }
    /// From the centre frequency. Throws input_error for a
    /// channel outside the plan, as does everything in this layer that takes one.
    double channel_offset_hz(Channel channel) const;
    /// The same as a bin of a transform over an even number of symbols.
    std::int64_t channel_bin(Channel channel, std::size_t symbols) const;
    void check_channel(Channel channel) const;

    std::size_t frame_symbols() const { return d_frame_symbols; }
    std::size_t slot_symbols() const { return d_slot_symbols; }
    std::size_t slot_samples() const { return d_slot_symbols * d_samples_per_symbol; }
    std::size_t narrow_samples() const { return 2 * d_slot_symbols; }
    double slot_seconds() const;
    SampleIndex slot_start(Slot slot) const;
    /// Slot 0 for samples before it.
    Slot slot_of(SampleIndex sample) const;

    /// A node's burst, filter tails included, lies in the middle of its slot.
    std::size_t burst_samples() const;
    std::size_t burst_offset() const { return (slot_samples() - burst_samples()) / 2; }
    SampleIndex burst_start(Slot slot) const;
    /// How early or late a burst may arrive: at least what the settings ask.
    double guard_seconds() const;

    /// A jammer's burst. It is a node's with the default guard, and fills most of a
    /// wider one, so as to meet a frame wherever that arrives.
    std::size_t jam_samples() const { return slot_samples() - 2 * jam_offset(); }
    std::size_t jam_offset() const;
    SampleIndex jam_start(Slot slot) const;

private:
    RadioSettings d_settings;
    std::uint64_t d_sample_rate;
    std::size_t d_samples_per_symbol;
    std::size_t d_frame_symbols;
    std::size_t d_slot_symbols;
};

} // namespace gr::epicast
