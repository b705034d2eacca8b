// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"
#include "channel/settings.h"

#include <array>

namespace gr::epicast
{

/// A radio's free-running TCXO. Times are seconds since the run's origin.
///
/// Method: a constant error, and three slow sinusoids for the temperature. Each has a
/// third of the greatest slope, and all have closed forms, so that no state is needed.
class ReferenceOscillator
{
public:
    ReferenceOscillator(const ChannelSettings& settings,
                        std::uint64_t seed,
                        NodeId radio);

    /// As a share of the frequency.
    double error_at(double seconds) const;
    /// Its integral: the seconds by which the radio's clock is ahead.
    double lead_at(double seconds) const;

    /// No radio's error is ever more.
    static double max_error(const ChannelSettings& settings);

private:
    struct Sinusoid {
        double amplitude, radians_per_second, phase;
    };

    double d_constant;
    std::array<Sinusoid, 3> d_wander{};
};

} // namespace gr::epicast
