// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/jam_cursor.h"

#include <utility>

namespace gr::epicast
{

JamCursor::JamCursor(std::function<Slot(Slot)> next_jammed, Slot lead, Slot limit)
    : d_next_jammed(std::move(next_jammed)), d_lead(lead), d_limit(limit)
{
    seek(0);
}

void JamCursor::tick(std::int64_t now)
{
    // Half the lead, so that joining leaves as much time for the burst as for the host.
    const Slot reachable = now < 0 ? 0 : now + 1 + (d_now ? 0 : d_lead / 2);
    if (d_next < reachable)
        seek(reachable);
    d_now = now;
}

void JamCursor::note_late_burst()
{
    constexpr unsigned late_bursts_a_gap = 4;
    const std::int64_t now = d_now.value_or(0);
    // gr-uhd passes reports on in bunches, up to a tenth of a second apart.
    if (now - std::exchange(d_last_late, now) > static_cast<std::int64_t>(d_lead))
        d_late_bursts = 0;
    if (++d_late_bursts == late_bursts_a_gap && d_next != never) {
        d_late_bursts = 0;
        seek(d_next + 1);
    }
}

bool JamCursor::due() const
{
    if (d_next == never)
        return false;
    return d_free || (d_now && static_cast<std::int64_t>(d_next) <=
                                   *d_now + static_cast<std::int64_t>(d_lead));
}

Slot JamCursor::take()
{
    const Slot slot = d_next;
    d_played_until = static_cast<std::int64_t>(slot) + 1;
    seek(slot + 1);
    return slot;
}

bool JamCursor::finished() const
{
    return d_next == never && (d_free || (d_now && *d_now >= d_played_until));
}

void JamCursor::seek(Slot slot)
{
    const Slot next = d_next_jammed(slot);
    d_next = next < d_limit ? next : never;
}

} // namespace gr::epicast
