// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/interference_meter.h"

namespace gr::epicast
{

InterferenceMeter::InterferenceMeter(const Layout& layout, const NoiseFloor& floor)
    : d_layout(layout), d_channelizer(layout)
{
    const Detector detector(layout, floor);
    for (Channel channel = 0; channel < layout.channels(); ++channel) {
        d_min_powers.push_back(
            std::max(0.0, detector.threshold(channel) - floor.power[channel]));
    }
}

std::vector<double> InterferenceMeter::powers(const gr_complex* slot)
{
    d_channelizer.load(slot);
    std::vector<double> powers(d_layout.channels());
    for (Channel channel = 0; channel < powers.size(); ++channel) {
        powers[channel] = channel_power(d_layout, d_channelizer.extract(channel).samples);
    }
    return powers;
}

std::vector<Channel> InterferenceMeter::jammed(const gr_complex* slot)
{
    const bool clips = is_overloaded(slot, d_layout.slot_samples());
    const std::vector<double> measured = powers(slot);
    std::vector<Channel> channels;
    for (Channel channel = 0; channel < measured.size(); ++channel) {
        if (clips || measured[channel] > d_min_powers[channel]) {
            channels.push_back(channel);
        }
    }
    return channels;
}

} // namespace gr::epicast
