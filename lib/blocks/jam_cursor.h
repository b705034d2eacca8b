// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"

#include <functional>
#include <optional>

namespace gr::epicast
{

/// Walks a schedule against a radio's clock: skips what is too late to send, and stays
/// a bounded way ahead.
class JamCursor
{
public:
    /// Slots before `limit` are played, from `lead` slots ahead of their time.
    /// `next_jammed` is as Schedule's.
    JamCursor(std::function<Slot(Slot)> next_jammed, Slot lead, Slot limit);

    /// Every slot before `now` is over. The first call joins the run.
    void tick(std::int64_t now);

    /// Without a clock: every slot is due at once.
    void free_run() { d_free = true; }

    /// The radio has dropped a burst as late. An X3xx discards late samples no faster
    /// than it would have sent them, so a jammer who leaves no gaps stays late. Once
    /// reports keep coming, she leaves out one slot for every few of them, until it has
    /// caught up.
    void note_late_burst();

    bool due() const;

    /// The slot that is due.
    Slot take();

    /// Nothing is left, and the last burst has gone out.
    bool finished() const;

private:
    void seek(Slot slot);

    std::function<Slot(Slot)> d_next_jammed;
    Slot d_lead;
    Slot d_limit;
    bool d_free = false;
    std::optional<std::int64_t> d_now;
    Slot d_next = 0;
    std::int64_t d_played_until = 0;
    unsigned d_late_bursts = 0; ///< since the last gap, or the last pause in reports
    std::int64_t d_last_late = 0;
};

} // namespace gr::epicast
