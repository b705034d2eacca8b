// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/frame_search.h"
#include "timing/network_clock.h"
#include "timing/time_slots.h"

namespace gr::epicast
{

/// Searches a radio's stream for frames when its clock needs them, and counts what that
/// costs.
///
/// It searches until the first lock, in the slots of node 0's time frames, and when the
/// clock has grown unsure and the band is not jammed. Searches that find nothing grow
/// longer and rarer.
class TimeSearch
{
public:
    /// `settings` and `clock` must outlive it.
    TimeSearch(const Settings& settings, NetworkClock& clock);

    /// Takes the stream from sample `first` on, a slot's length or less at a time. Throws
    /// device_error if the time is not found within usrp.lock_timeout_s.
    void push(const gr_complex* samples, std::size_t count, SampleIndex first);

private:
    bool is_needed(SampleIndex sample);
    bool expects_time_frames(SampleIndex sample) const;
    bool is_due_for_a_fix(SampleIndex sample);
    void check_timeout(SampleIndex sample) const;
    void feed(const gr_complex* samples, std::size_t count);
    void pause();

    const Settings& d_settings;
    NetworkClock& d_clock;
    Layout d_layout;
    SampleIndex d_slot_samples;
    TimeSlots d_first_slots;
    FrameSearch d_search;
    std::optional<SampleIndex> d_began;

    // The search sees only the stretches that are searched, end to end.
    SampleIndex d_fed = 0;
    std::optional<SampleIndex> d_next; ///< the sample that continues this stretch
    SampleIndex d_shift = 0;           ///< from the search's count to the radio's
    SampleIndex d_uncounted = 0;

    Slot d_attempt_slots = 0;
    SampleIndex d_attempt_end = INT64_MIN;
    SampleIndex d_next_attempt = INT64_MIN;
    std::uint64_t d_fixes = 0;
};

} // namespace gr::epicast
