// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/layout.h"

#include "phy/framer.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>
#include <string>

namespace gr::epicast
{
namespace
{

/// 100 MHz / 512: times a power of two, it is a rate that every USRP family can make.
constexpr double nominal_symbol_rate = 195312.5;
constexpr std::size_t min_samples_per_symbol = 8;
constexpr double max_sample_rate = 200e6;
constexpr std::size_t max_slot_samples = std::size_t{1} << 22;

// In symbol rates: from DC to the nearest channel's centre, and between centres.
constexpr double first_offset = 1;
constexpr double spacing = 1.5;
/// A USRP's decimation filters are flat over this share of its band.
constexpr double usable_band = 0.8;

constexpr std::size_t max_jam_offset_symbols = 20;

/// Even, and a size that the FFT is fast at.
bool is_smooth(std::size_t size)
{
    const bool even = size % 2 == 0;
    for (const std::size_t factor : {2, 3, 5, 7}) {
        while (size % factor == 0) {
            size /= factor;
        }
    }
    return even && size == 1;
}

Channel channels_that_fit(std::size_t samples_per_symbol)
{
    const double last_centre =
        (usable_band * samples_per_symbol - (1 + Layout::rolloff)) / 2;
    return 2 * (1 + static_cast<Channel>((last_centre - first_offset) / spacing));
}

std::uint64_t natural_rate(Channel channels)
{
    std::size_t samples_per_symbol = min_samples_per_symbol;
    while (channels_that_fit(samples_per_symbol) < channels) {
        samples_per_symbol *= 2;
    }
    return static_cast<std::uint64_t>(nominal_symbol_rate * samples_per_symbol);
}

/// The most that keep the symbol rate at or over the nominal one.
std::size_t samples_per_symbol_at(std::uint64_t rate, Channel channels)
{
    auto count = static_cast<std::size_t>(rate / nominal_symbol_rate);
    count = std::max<std::size_t>(count, 4);
    while (!is_smooth(count)) {
        --count;
    }
    const Channel room = rate < 4 * nominal_symbol_rate ? 0 : channels_that_fit(count);
    if (room < channels) {
        throw input_error(std::to_string(channels) +
                          " channels do not fit the band: radio.sample_rate " +
                          std::to_string(rate) + " holds " + std::to_string(room) +
                          "; raise it to " + std::to_string(natural_rate(channels)) +
                          ", or lower network.channels");
    }
    return count;
}

const RadioSettings& checked(const RadioSettings& settings)
{
    if (settings.channels < 1 || settings.channels > max_radio_channels) {
        throw input_error("the channels do not fit the band: network.channels is " +
                          std::to_string(settings.channels) + ", and a radio has 1 to " +
                          std::to_string(max_radio_channels));
    }
    if (settings.payload_bytes < 1 || settings.payload_bytes > max_payload_bytes) {
        throw input_error("radio.payload_bytes must be from 1 to " +
                          std::to_string(max_payload_bytes));
    }
    if (settings.sample_rate.value_or(0) > max_sample_rate) {
        throw input_error("radio.sample_rate must be at most 200e6");
    }
    const auto& used = settings.use_channels;
    for (const Channel channel : used) {
        const std::string lists =
            "radio.use_channels lists channel " + std::to_string(channel);
        if (channel >= settings.channels) {
            throw input_error(lists + ", but the band has radio.channels = " +
                              std::to_string(settings.channels) + ", counted from 0");
        }
        if (std::count(used.begin(), used.end(), channel) > 1) {
            throw input_error(lists + " twice");
        }
    }
    if (!(settings.guard_us >= 0 && settings.guard_us <= 1e6)) {
        throw input_error("radio.guard_us must be from 0 to a second");
    }
    return settings;
}

} // namespace

Channel RadioSettings::to_band(Channel channel) const
{
    if (channel < use_channels.size()) {
        return use_channels[channel];
    }
    // The lowest place that has so many unlisted ones below it.
    Channel place = channel - use_channels.size();
    while (from_band(place) != channel) {
        ++place;
    }
    return place;
}

Channel RadioSettings::from_band(Channel place) const
{
    const auto listed = std::find(use_channels.begin(), use_channels.end(), place);
    if (listed != use_channels.end()) {
        return listed - use_channels.begin();
    }
    return place + std::count_if(use_channels.begin(), use_channels.end(),
                                 [&](Channel other) { return other > place; });
}

Layout::Layout(const RadioSettings& settings)
    : d_settings(checked(settings)),
      d_sample_rate(settings.sample_rate.value_or(natural_rate(settings.channels))),
      d_samples_per_symbol(samples_per_symbol_at(d_sample_rate, settings.channels)),
      d_frame_symbols(BurstFormat(frame_format()).symbols()),
      d_slot_symbols(d_frame_symbols + filter_symbols +
                     2 * std::ceil(settings.guard_us * 1e-6 * symbol_rate()))
{
    while (!is_smooth(d_slot_symbols)) {
        ++d_slot_symbols;
    }
    if (slot_samples() > max_slot_samples) {
        throw input_error("a slot would hold " + std::to_string(slot_samples()) +
                          " samples, and the limit is " +
                          std::to_string(max_slot_samples) +
                          ": lower radio.guard_us or radio.sample_rate");
    }
}

double Layout::symbol_rate() const
{
    return static_cast<double>(d_sample_rate) / d_samples_per_symbol;
}

double Layout::channel_offset_hz(Channel channel) const
{
    return channel_bin(channel, d_slot_symbols) / slot_seconds();
}

std::int64_t Layout::channel_bin(Channel channel, std::size_t symbols) const
{
    check_channel(channel);
    const Channel below_dc = channels() / 2;
    const Channel place = d_settings.to_band(channel);
    const bool above = place >= below_dc;
    const Channel rank = above ? place - below_dc : below_dc - 1 - place;
    const auto bin = std::llround((first_offset + spacing * rank) * symbols);
    return above ? bin : -bin;
}

void Layout::check_channel(Channel channel) const
{
    if (channel >= channels()) {
        throw input_error("channel " + std::to_string(channel) +
                          " is outside the radio's " + std::to_string(channels()) +
                          " channels, which count from 0");
    }
}

double Layout::slot_seconds() const
{
    return static_cast<double>(slot_samples()) / d_sample_rate;
}

SampleIndex Layout::slot_start(Slot slot) const { return slot * slot_samples(); }

Slot Layout::slot_of(SampleIndex sample) const
{
    return sample < 0 ? 0 : sample / slot_samples();
}

std::size_t Layout::burst_samples() const
{
    return (d_frame_symbols + filter_symbols) * d_samples_per_symbol;
}

SampleIndex Layout::burst_start(Slot slot) const
{
    return slot_start(slot) + burst_offset();
}

double Layout::guard_seconds() const
{
    return static_cast<double>(burst_offset()) / d_sample_rate;
}

std::size_t Layout::jam_offset() const
{
    return std::min(burst_offset(), max_jam_offset_symbols * d_samples_per_symbol);
}

SampleIndex Layout::jam_start(Slot slot) const { return slot_start(slot) + jam_offset(); }

} // namespace gr::epicast
