// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/channel_model.h"

#include <cmath>
#include <map>
#include <optional>
#include <utility>

namespace gr::epicast
{

/// Measures how far each burst is from node 0's slots, which only the air can know.
class TimingProbe
{
public:
    explicit TimingProbe(Layout layout) : d_layout(std::move(layout)) {}

    /// `start` is by the sender's oscillator, from the air's origin. Node 0's first burst
    /// fixes the grid.
    void add(const ChannelModel& channel, NodeId sender, SampleIndex start)
    {
        const auto in_slot = static_cast<SampleIndex>(
            sender == jammer_radio ? d_layout.jam_offset() : d_layout.burst_offset());
        const double slot_start =
            static_cast<double>(start - in_slot) + channel.clock_shift(sender, 0, start);
        if (sender == 0 && !d_grid)
            d_grid = slot_start;
        if (!d_grid)
            return;
        const double error = std::remainder(slot_start - *d_grid,
                                            static_cast<double>(d_layout.slot_samples()));
        double& worst = d_errors_us[sender];
        worst = std::max(worst, 1e6 * std::abs(error) /
                                    static_cast<double>(d_layout.sample_rate()));
    }

    /// By sender: the greatest since the last call.
    std::map<NodeId, double> take_errors_us() { return std::exchange(d_errors_us, {}); }

private:
    Layout d_layout;
    std::optional<double> d_grid;
    std::map<NodeId, double> d_errors_us;
};

} // namespace gr::epicast
