// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/tasks.h"

#include "blocks/stream_time.h"
#include "usrp/device.h"

#include <algorithm>

namespace gr::epicast
{

FloorEstimate
survey_floor(const Settings& settings, std::size_t slots, const UserInterface& user)
{
    constexpr std::size_t max_samples_at_once = 4'000'000;
    const Layout layout(settings.radio);
    const std::size_t slot = layout.slot_samples();
    const Device device = open_device(settings, Role::listener, user);

    FloorEstimator estimator(layout);
    std::size_t taken = 0;
    // A capture ends early at an overflow or a time-out; its whole slots are still good.
    const auto capture = [&] {
        const std::size_t before = taken;
        const std::size_t wanted =
            std::min(slots - taken, max_samples_at_once / slot + 1);
        const auto samples =
            device.source->finite_acquisition(settling_samples + wanted * slot);
        for (std::size_t at = settling_samples; at + slot <= samples.size();
             at += slot, ++taken)
            estimator.add(&samples[at]);
        return taken > before;
    };
    while (taken < slots) {
        if (user.wants_to_stop())
            throw Stopped();
        if (!wait_for(capture, settings.usrp.silence_timeout_s, user))
            throw silent_device(settings.usrp);
    }
    return estimator.estimate();
}

} // namespace gr::epicast
