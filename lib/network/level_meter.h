// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/result.h"

#include <cmath>

namespace gr::epicast
{

/// Averages the levels at which a node hears each sender, and noise.
class LevelMeter
{
public:
    void add_frame(NodeId sender, double snr_db) { d_senders[sender].add(snr_db); }
    /// Its power over the floor.
    void add_noise(double power_db) { d_noise.add(power_db); }

    /// Adds `snr_db` and `noise_db`, and starts afresh.
    void move_to(RadioRecord& record)
    {
        for (const auto& [sender, mean] : d_senders)
            record.snr_db[sender] = mean.value();
        if (d_noise.count > 0)
            record.peaks["noise_db"] = d_noise.value();
        *this = {};
    }

private:
    /// In dB, so that a few collisions do not lead it.
    struct Mean {
        double sum = 0;
        double count = 0;

        void add(double db)
        {
            sum += std::isfinite(db) ? db : 0;
            count += std::isfinite(db) ? 1 : 0;
        }
        double value() const { return sum / std::max(count, 1.0); }
    };

    std::map<NodeId, Mean> d_senders;
    Mean d_noise;
};

} // namespace gr::epicast
