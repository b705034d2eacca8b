// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/stall_detector.h"

#include <utility>

namespace gr::epicast
{

StallDetector::Action StallDetector::tick(std::uint64_t samples,
                                          std::uint64_t messages,
                                          bool all_idle,
                                          Wait::Kind wait)
{
    constexpr unsigned ticks_to_flush = 2, ticks_to_tell_wait = 10, ticks_to_end = 30,
                       ticks_to_tell_busy = 50;

    // A flush moves samples itself, so only a message shows that it has helped.
    const bool has_message = std::exchange(d_messages, messages) != messages;
    const bool is_flushing = d_flushes > 0 && d_ticks == 0;
    if (std::exchange(d_samples, samples) != samples || has_message) {
        d_flushes = has_message ? 0 : d_flushes;
        d_idle_ticks = is_flushing && !has_message ? d_idle_ticks : 0;
        d_ticks = 0;
        return Action::none;
    }
    ++d_ticks;
    if (wait == Wait::Kind::outside)
        return d_ticks >= ticks_to_tell_wait ? Action::tell_wait : Action::none;
    if (!all_idle)
        return d_ticks >= ticks_to_tell_busy ? Action::tell_busy : Action::none;
    ++d_idle_ticks;
    if (d_ticks >= ticks_to_flush && d_flushes < max_flushes) {
        ++d_flushes;
        d_ticks = 0;
        return Action::flush;
    }
    return d_idle_ticks >= ticks_to_end ? Action::end : Action::none;
}

} // namespace gr::epicast
