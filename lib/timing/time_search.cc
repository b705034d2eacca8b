// SPDX-License-Identifier: GPL-3.0-or-later
#include "timing/time_search.h"

#include "scenario/parts.h"
#include "text/numbers.h"

#include <fmt/format.h>
#include <gnuradio/epicast/errors.h>

#include <algorithm>

namespace gr::epicast
{
namespace
{

/// Above this a radio looks for a frame.
constexpr double wanted_uncertainty_s = 4e-6;
constexpr Slot shortest_attempt = 32, longest_attempt = 1024;
/// After one that fails, it rests for so many times its length.
constexpr Slot rest_factor = 16;

} // namespace

TimeSearch::TimeSearch(const Settings& settings, NetworkClock& clock)
    : d_settings(settings), d_clock(clock), d_layout(layout_of(settings)),
      d_slot_samples(static_cast<SampleIndex>(d_layout.slot_samples())),
      d_first_slots(settings, 0),
      d_search(d_layout, frame_key(settings), run_id(settings), channels_in_use(settings))
{
}

void TimeSearch::push(const gr_complex* samples, std::size_t count, SampleIndex first)
{
    if (!d_began)
        d_clock.begin(d_began.emplace(first));
    const bool searches = is_needed(first);
    if (d_next && (!searches || first != *d_next))
        pause();
    if (!searches)
        return;
    d_shift = first - d_fed;
    d_next = first + static_cast<SampleIndex>(count);
    feed(samples, count);

    d_uncounted += static_cast<SampleIndex>(count);
    d_clock.count("time_listens", d_uncounted / d_slot_samples);
    d_uncounted %= d_slot_samples;
    if (!d_clock.has_lock())
        check_timeout(first);
}

void TimeSearch::feed(const gr_complex* samples, std::size_t count)
{
    d_fed += static_cast<SampleIndex>(count);
    for (const FoundFrame& found : d_search.push(samples, count))
        d_clock.add(found.start + static_cast<double>(d_shift), found.frame);
}

/// Zeros push out the stretch's last frame, which would else get the next one's time.
void TimeSearch::pause()
{
    const Samples zeros(3 * d_layout.slot_samples());
    feed(zeros.data(), zeros.size());
    d_next.reset();
}

bool TimeSearch::is_needed(SampleIndex sample)
{
    if (!d_clock.has_lock()) {
        const double early_s = 2 * d_settings.usrp.host_error_s;
        return sample >= d_first_slots.first * d_slot_samples -
                             std::llround(early_s * d_layout.sample_rate());
    }
    return !d_clock.is_reference() &&
           (expects_time_frames(sample) || is_due_for_a_fix(sample));
}

bool TimeSearch::expects_time_frames(SampleIndex sample) const
{
    const std::int64_t slot =
        floor_div(sample - d_clock.offset_at(sample), d_slot_samples);
    const auto doubt = static_cast<std::int64_t>(d_clock.uncertainty_at(sample) /
                                                 d_layout.slot_seconds());
    const Superframes& superframes = d_settings.protocol.superframes;
    const std::uint64_t next = slot < doubt ? 0 : superframes.index_at(slot - doubt) + 1;
    if (!superframes.has(next))
        return false;
    const TimeSlots slots = next == 0 ? d_first_slots : TimeSlots(d_settings, next);
    return slot + doubt + 1 >= slots.first && slot - doubt < slots.end;
}

bool TimeSearch::is_due_for_a_fix(SampleIndex sample)
{
    if (const std::uint64_t fixes = d_clock.fixes(); fixes != d_fixes) {
        d_fixes = fixes;
        d_attempt_slots = 0;
        d_attempt_end = d_next_attempt = sample;
    }
    if (sample < d_attempt_end)
        return true;
    // Asked every time, so that only recent news of a clear band counts.
    const bool is_clear = d_clock.take_clear_band();
    if (!is_clear || sample < d_next_attempt ||
        d_clock.uncertainty_at(sample) < wanted_uncertainty_s)
        return false;
    d_attempt_slots = std::clamp(2 * d_attempt_slots, shortest_attempt, longest_attempt);
    d_attempt_end = sample + d_layout.slot_start(d_attempt_slots);
    d_next_attempt = d_attempt_end + d_layout.slot_start(rest_factor * d_attempt_slots);
    return true;
}

void TimeSearch::check_timeout(SampleIndex sample) const
{
    const UsrpSettings& usrp = d_settings.usrp;
    const auto rate = static_cast<double>(d_layout.sample_rate());
    const double began_s = static_cast<double>(d_began.value_or(0)) / rate;
    // One that missed the first time frames may find all asleep until the next.
    const bool is_late = began_s > -2 * usrp.host_error_s;
    const double sleep_s =
        is_late ? static_cast<double>(d_settings.protocol.superframes.start_of(1)) *
                      d_layout.slot_seconds()
                : 0;
    const double now_s = static_cast<double>(sample) / rate;
    if (now_s > std::max(began_s, 2 * usrp.host_error_s) + sleep_s + usrp.lock_timeout_s)
        throw device_error(fmt::format(
            "no frame gave the network's time in {} (usrp.lock_timeout_s). Node 0 must "
            "be running before the start time, and be heard, with the same key, start "
            "time and scenario{}",
            duration_text(now_s - began_s),
            d_search.undecoded_bursts() > 2 ? "; bursts came that did not decode" : ""));
}

} // namespace gr::epicast
