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
    void add_frame(NodeId sender, double snr_db)
    {
        if (std::isfinite(snr_db))
            d_senders[sender][std::lround(snr_db)].add({snr_db, 1});
    }
    /// Its power over the floor.
    void add_noise(double power_db)
    {
        if (std::isfinite(power_db))
            d_noise.add({power_db, 1});
    }

    /// Adds `snr_db` and `noise_db`, and starts afresh.
    void move_to(RadioRecord& record)
    {
        for (const auto& [sender, levels] : d_senders) {
            Mean alone;
            for (const auto& [whole_db, mean] : levels)
                if (whole_db >= levels.rbegin()->first - collision_margin_db)
                    alone.add(mean);
            record.snr_db[sender] = alone.value();
        }
        if (d_noise.count > 0)
            record.peaks["noise_db"] = d_noise.value();
        *this = {};
    }

private:
    /// A strong sender's frames are also decoded in collisions, where the other sender is
    /// the noise. So those that are further under its best are left out.
    static constexpr long collision_margin_db = 3;

    struct Mean {
        double sum = 0; ///< in dB
        double count = 0;

        void add(const Mean& more)
        {
            sum += more.sum;
            count += more.count;
        }
        double value() const { return sum / count; }
    };

    std::map<NodeId, std::map<long, Mean>> d_senders; ///< by whole dB
    Mean d_noise;
};

} // namespace gr::epicast
