// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/device.h"

#include "blocks/stream_time.h"
#include "phy/layout.h"
#include "text/numbers.h"

#include <gnuradio/epicast/errors.h>
#include <gnuradio/uhd/usrp_block.h>

#include <fmt/format.h>

#include <chrono>
#include <cmath>

namespace gr::epicast
{

namespace
{

using Block = gr::uhd::usrp_block;
using ::uhd::time_spec_t;

constexpr double longest_wait_s = 24 * 3600;
/// For starting the flowgraph's threads and queueing the first bursts.
constexpr double start_up_s = 0.3;
/// Setting the time from a PPS takes under three seconds.
constexpr double setting_s = 4;

time_spec_t host_time()
{
    const auto now = std::chrono::system_clock::now().time_since_epoch();
    return time_spec_t::from_ticks(std::chrono::nanoseconds(now).count(), 1e9);
}

/// Returns just after a pulse, when a time for the next one is safest to set.
void wait_for_pulse(Block& radio, const UsrpSettings& usrp, const UserInterface& user)
{
    const time_spec_t last = radio.get_time_last_pps();
    const time_spec_t overdue = radio.get_time_now() + 2.5;
    const auto pulsed = [&] { return radio.get_time_last_pps() != last; };
    // The time is read first, since a pulse that sets it makes it jump.
    wait_for([&] { return radio.get_time_now() > overdue || pulsed(); },
             usrp.lock_timeout_s + 2.5, user);
    if (!pulsed())
        throw device_error("no PPS reaches the device; check its cable and level, or "
                           "choose another usrp.time_source");
}

/// A call that the host's scheduler held up would leave the device behind by as much.
void set_from_host(Block& radio, const UserInterface& user)
{
    double took = 0;
    for (int attempt = 0; attempt < 20; ++attempt) {
        const time_spec_t now = host_time();
        radio.set_time_now(now);
        took = (host_time() - now).get_real_secs();
        if (took < 500e-6)
            return;
    }
    user.warn("setting the device's time took " + duration_text(took) +
              ", and it may be behind by as much; widen radio.guard_us or use a PPS");
}

/// The pulse marks a second's start, and the host's clock says which second.
bool set_from_pulse(Block& radio, const UsrpSettings& usrp, const UserInterface& user)
{
    wait_for_pulse(radio, usrp, user);
    const time_spec_t pulse = radio.get_time_last_pps();
    const time_spec_t since = radio.get_time_now() - pulse;
    const time_spec_t at_pulse = host_time() - since;
    radio.set_time_next_pps(time_spec_t((at_pulse + 1.5).get_full_secs(), 0.0));
    const bool in_time = radio.get_time_last_pps() == pulse;
    wait_for_pulse(radio, usrp, user);
    if (in_time && std::abs(at_pulse.get_frac_secs() - 0.5) < 0.1)
        user.warn(
            "the PPS falls midway between this host's seconds, so hosts may name it "
            "differently; check that all print the same time to slot 0");
    return in_time;
}

/// The gps_time sensor waits for the sentence that names the second under way.
bool set_from_gps(Block& radio, const UsrpSettings& usrp, const UserInterface& user)
{
    const auto gps_second = [&]() -> std::int64_t {
        return radio.get_mboard_sensor("gps_time").to_int();
    };
    radio.set_time_next_pps(time_spec_t(gps_second() + 1, 0.0));
    wait_for_pulse(radio, usrp, user);
    const std::int64_t second = gps_second();
    return second == radio.get_time_now().get_full_secs();
}

void check_start(double ahead_s, const Settings& settings, const Layout& layout)
{
    const std::string start =
        fmt::format("usrp.start_time, {}, ", *settings.usrp.start_time);
    if (ahead_s > longest_wait_s)
        throw input_error(start + "is " + duration_text(ahead_s) +
                          " ahead of the device's time; the longest wait is a day");
    const std::string past = start + "was " + duration_text(-ahead_s) + " ago, ";
    const Superframes& superframes = settings.protocol.superframes;
    if (superframes.is_series()) {
        if (superframes.count > 0 &&
            -ahead_s > static_cast<double>(superframes.start_of(superframes.count - 1)) *
                           layout.slot_seconds())
            throw input_error(past + "so the last superframe has begun; start anew");
        if (!settings.is_given("usrp.join_window_s"))
            return;
    }
    const auto last = settings.protocol.max_slots;
    if (last && -ahead_s >= *last * layout.slot_seconds())
        throw input_error(past + "so the run has passed protocol.max_slots; start anew");
    if (-ahead_s > settings.usrp.join_window_s)
        throw input_error(past + "too long to join; start anew, or if the others are "
                                 "still running, raise usrp.join_window_s");
}

void set_device_time(Block& radio, const UsrpSettings& usrp, const UserInterface& user)
{
    if (usrp.time_source == TimeSource::network)
        return radio.set_time_now(host_time());
    if (usrp.time_source == TimeSource::host)
        return set_from_host(radio, user);
    const auto set =
        usrp.time_source == TimeSource::gpsdo ? set_from_gps : set_from_pulse;
    for (int attempt = 0; attempt < 5; ++attempt)
        if (set(radio, usrp, user))
            return;
    throw device_error(
        "the device's time could not be set between two pulses of its PPS");
}

} // namespace

void synchronise(Block& radio, const Settings& settings, const UserInterface& user)
{
    const Layout layout(settings.radio);
    const time_spec_t start(static_cast<std::int64_t>(*settings.usrp.start_time), 0.0);
    const auto ahead_s = [&] { return (start - radio.get_time_now()).get_real_secs(); };
    const auto wait_until = [&](double lead_s) {
        for (double left = ahead_s(); left > lead_s; left = ahead_s())
            if (!wait_for([&] { return ahead_s() < left; },
                          settings.usrp.silence_timeout_s, user))
                throw device_error("the device's clock has stopped");
    };

    set_device_time(radio, settings.usrp, user);
    const double ahead = ahead_s();
    check_start(ahead, settings, layout);
    user.tell(ahead >= 0 ? "slot 0 begins in " + duration_text(ahead)
                         : "joining a run that began " + duration_text(-ahead) + " ago");

    const double settling_s =
        start_up_s + static_cast<double>(settling_samples) / layout.sample_rate();
    // Node 0's time frames may come early by this host's clock.
    if (settings.has_network_time())
        return wait_until(time_lead_s + 2 * settings.usrp.host_error_s + settling_s);
    // A free-running clock would otherwise spend its guard on the wait.
    if (ahead > setting_s + 1) {
        wait_until(setting_s);
        set_device_time(radio, settings.usrp, user);
    }
    wait_until(settling_s);
}

} // namespace gr::epicast
