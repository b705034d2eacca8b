// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/parts.h"

namespace gr::epicast
{

/// The slots before a superframe in which node 0 sends time frames. Those before the
/// first are negative.
struct TimeSlots {
    /// One slot in so many has a frame.
    static constexpr std::int64_t spacing = 4;

    TimeSlots(const Settings& settings, std::uint64_t superframe)
        : end(static_cast<std::int64_t>(
              settings.protocol.superframes.start_of(superframe) -
              settings.protocol.lookahead)),
          first(end - static_cast<std::int64_t>(
                          superframe == 0
                              ? time_lead_s / layout_of(settings).slot_seconds()
                              : settings.protocol.superframes.time_slots))
    {
    }

    std::int64_t end;
    std::int64_t first;
};

} // namespace gr::epicast
