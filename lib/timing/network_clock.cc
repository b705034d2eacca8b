// SPDX-License-Identifier: GPL-3.0-or-later
#include "timing/network_clock.h"

#include "scenario/parts.h"
#include "text/numbers.h"

#include <fmt/format.h>

#include <utility>

namespace gr::epicast
{

NetworkClock::NetworkClock(const Settings& settings, NodeId radio)
    : d_layout(layout_of(settings)), d_limits{settings.usrp.host_error_s,
                                              settings.usrp.clock_ppm,
                                              settings.usrp.wander_ppm},
      d_lookahead(settings.protocol.lookahead),
      d_radio(radio), d_state{ClockTracker(d_limits)}
{
}

void NetworkClock::reset()
{
    const std::lock_guard lock(d_mutex);
    d_state = {ClockTracker(d_limits)};
}

void NetworkClock::begin(SampleIndex first)
{
    constexpr double least_lead_s = 0.25;
    const std::lock_guard lock(d_mutex);
    d_state.began = seconds(first);
    d_state.is_reference =
        d_radio == 0 && seconds(first + d_layout.slot_start(d_lookahead)) < -least_lead_s;
}

void NetworkClock::add(double start, const Frame& frame)
{
    const std::lock_guard lock(d_mutex);
    State& state = d_state;
    if (state.is_reference || frame.sender == d_radio)
        return;
    const TimeMeasurement measured{seconds(start),
                                   seconds(start - d_layout.burst_start(frame.slot)),
                                   frame.uncertainty_s};
    const double delay = measured.offset - state.tracker.offset_at(measured.at);
    const ClockTracker::Verdict verdict = state.tracker.add(measured);
    if (verdict == ClockTracker::Verdict::locked) {
        // A node 0 that has restarted has the oscillator that the grid always ran on.
        state.is_reference = d_radio == 0;
        state.reference_offset = measured.offset;
        state.figures.peaks["time_lock_s"] = measured.at - state.began;
        state.remarks.push_back(
            {false,
             fmt::format("found the time from node {}; this host's clock is {} {} it",
                         frame.sender, duration_text(std::abs(delay)),
                         delay > 0 ? "ahead of" : "behind")});
    } else if (verdict == ClockTracker::Verdict::stepped &&
               -delay > d_layout.guard_seconds() / 2) {
        ++state.figures.counts["time_steps"];
        state.remarks.push_back(
            {true, fmt::format("a frame of node {} came {} early, so this radio had the "
                               "time from delayed frames, and now follows that one",
                               frame.sender, duration_text(-delay))});
    } else if (verdict == ClockTracker::Verdict::refused &&
               (!state.tracker.has_lock() || delay > d_layout.guard_seconds())) {
        ++state.figures.counts["time_frames_refused"];
        if (!std::exchange(state.has_warned_of_refusal, true))
            state.remarks.push_back(
                {true,
                 fmt::format(
                     "a frame of node {} is {} from its time, and is ignored: it is a "
                     "replay, or {}",
                     frame.sender, duration_text(std::abs(delay)),
                     state.tracker.has_lock()
                         ? "an oscillator is outside usrp.clock_ppm or usrp.wander_ppm"
                         : "a host's clock is outside usrp.host_error_s")});
    }
    state.fixes += verdict == ClockTracker::Verdict::refused ||
                           verdict == ClockTracker::Verdict::unneeded
                       ? 0
                       : 1;
}

bool NetworkClock::has_lock() const
{
    const std::lock_guard lock(d_mutex);
    return d_state.is_reference || d_state.tracker.has_lock();
}

bool NetworkClock::is_reference() const
{
    const std::lock_guard lock(d_mutex);
    return d_state.is_reference;
}

std::uint64_t NetworkClock::fixes() const
{
    const std::lock_guard lock(d_mutex);
    return d_state.fixes;
}

SampleIndex NetworkClock::offset_at(SampleIndex sample) const
{
    const std::lock_guard lock(d_mutex);
    const double offset = d_state.is_reference
                              ? d_state.reference_offset
                              : d_state.tracker.offset_at(seconds(sample));
    return std::llround(offset * static_cast<double>(d_layout.sample_rate()));
}

double NetworkClock::uncertainty(SampleIndex sample) const
{
    // A burst begins on a whole sample.
    return d_state.is_reference
               ? 0
               : d_state.tracker.uncertainty_at(seconds(sample)) + seconds(0.5);
}

double NetworkClock::uncertainty_at(SampleIndex sample) const
{
    const std::lock_guard lock(d_mutex);
    return uncertainty(sample);
}

bool NetworkClock::check_if_lost(SampleIndex sample)
{
    const std::lock_guard lock(d_mutex);
    const double now = uncertainty(sample);
    double& peak = d_state.figures.peaks["max_time_uncertainty_us"];
    peak = std::max(peak, now * 1e6);
    const bool is_lost = now > d_layout.guard_seconds();
    if (std::exchange(d_state.is_lost, is_lost) != is_lost)
        d_state.remarks.push_back(
            {true, !is_lost ? "has the time again"
                            : std::string("has lost the time: no frame has come for "
                                          "so long that it may be outside the guard") +
                                  (d_radio == jammer_radio
                                       ? ""
                                       : ". It counts no silence until one does")});
    return is_lost;
}

void NetworkClock::note_clear_band()
{
    const std::lock_guard lock(d_mutex);
    d_state.band_is_clear = true;
}

bool NetworkClock::take_clear_band()
{
    const std::lock_guard lock(d_mutex);
    return std::exchange(d_state.band_is_clear, false);
}

void NetworkClock::count(const std::string& name, std::uint64_t more)
{
    const std::lock_guard lock(d_mutex);
    d_state.figures.counts[name] += more;
}

RadioRecord NetworkClock::take_figures()
{
    const std::lock_guard lock(d_mutex);
    RadioRecord figures = std::exchange(d_state.figures, {});
    for (const char* name : {"time_sends", "time_listens", "listens_without_time"})
        figures.counts.try_emplace(name);
    return figures;
}

std::vector<NetworkClock::Remark> NetworkClock::take_remarks()
{
    const std::lock_guard lock(d_mutex);
    return std::exchange(d_state.remarks, {});
}

} // namespace gr::epicast
