// SPDX-License-Identifier: GPL-3.0-or-later
#include "usrp/device.h"

#include "scenario/parts.h"
#include "text/words.h"
#include "usrp/requirements.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gr::epicast
{

namespace
{

using Block = gr::uhd::usrp_block;
using Strings = std::vector<std::string>;

/// UHD reports the rate as its clock over an integer, in floating point.
constexpr double rate_tolerance = 1e-9;
constexpr double frequency_tolerance_hz = 100;

bool holds(const Strings& names, const std::string& name)
{
    return std::find(names.begin(), names.end(), name) != names.end();
}

Device find_device(const std::string& arguments, Role role)
{
    ::uhd::device_addr_t address(arguments);
    // A B2xx's default of 16 frames lasts 10 ms at 3.125 MS/s. These take 4 MB of the 16
    // that Linux allows for USB.
    for (const char* frames : {"num_recv_frames", "num_send_frames"})
        address[frames] = address.get(frames, "256");
    const ::uhd::stream_args_t receiving("fc32", "sc16");
    ::uhd::stream_args_t sending = receiving;
    // Otherwise the rest of a late burst is sent, and each packet is reported by itself.
    sending.args["underflow_policy"] = "next_burst";
    try {
        const bool sends = role != Role::listener;
        Device device{gr::uhd::usrp_source::make(address, receiving, sends), nullptr};
        if (sends)
            device.sink = gr::uhd::usrp_sink::make(address, sending, "packet_len");
        return device;
    } catch (const ::uhd::key_error&) {
        throw device_error("no device answers to " + in_quotes(arguments) +
                           "; `uhd_find_devices` lists USRPs, and a virtual one needs "
                           "`epicast air` to be running");
    }
}

void choose_references(Block& radio, const UsrpSettings& usrp)
{
    const auto check = [](const char* key, const std::string& name,
                          const Strings& offered) {
        if (!holds(offered, name))
            throw device_error(fmt::format("{} is {}, but the device offers only {}", key,
                                           name, joined(offered, ", ")));
        return name;
    };

    radio.set_clock_source(check("usrp.clock_source",
                                 clock_source_names.of(usrp.clock_source),
                                 radio.get_clock_sources(0)));
    if (usrp.has_pps())
        radio.set_time_source(check("usrp.time_source",
                                    time_source_names.of(usrp.time_source),
                                    radio.get_time_sources(0)));
}

void check_rate(Block& radio, double rate)
{
    const double given = radio.get_samp_rate();
    if (std::abs(given / rate - 1) > rate_tolerance)
        throw device_error(fmt::format(
            "the device coerced the sample rate from {:.10g} to {:.10g} S/s; set "
            "radio.sample_rate, on every radio, to a whole fraction of its {:.10g} Hz "
            "clock, or add a master_clock_rate to its arguments",
            rate, given, radio.get_clock_rate()));
}

void tune(Block& radio,
          const UsrpSettings& usrp,
          const char* way,
          const std::string& antenna)
{
    if (!holds(radio.get_antennas(), antenna))
        throw input_error(fmt::format("usrp.{}_antenna is {}, but the device has {}", way,
                                      in_quotes(antenna),
                                      joined(radio.get_antennas(), ", ")));
    radio.set_antenna(antenna);

    const double frequency = *usrp.frequency_hz;
    radio.set_center_freq(::uhd::tune_request_t(frequency, usrp.lo_offset_hz));
    if (std::abs(radio.get_center_freq() - frequency) > frequency_tolerance_hz)
        throw input_error(fmt::format(
            "the device cannot tune to {:.10g} Hz with an LO offset of {:.10g} Hz, only "
            "to {:.10g} Hz: change usrp.frequency_hz or usrp.lo_offset_hz",
            frequency, usrp.lo_offset_hz, radio.get_center_freq()));
}

/// Call it after tuning: the range of some daughterboards depends on the frequency.
void set_gain(Block& radio, const char* key, double gain_db)
{
    const auto range = radio.get_gain_range();
    if (gain_db < range.start() || gain_db > range.stop())
        throw input_error(fmt::format("{} is {:g}, but the device has {:g} to {:g} dB",
                                      key, gain_db, range.start(), range.stop()));
    radio.set_gain(gain_db);
}

/// A jammer's gain that the user did not give is the nearest that the radio has.
void set_transmit_gain(Block& radio, const Settings& settings, Role role)
{
    const UsrpSettings& usrp = settings.usrp;
    if (role == Role::node)
        return set_gain(radio, "usrp.tx_gain_db", usrp.tx_gain_db);
    const double wanted = usrp.jammer_gain_db.value_or(usrp.tx_gain_db);
    set_gain(radio, "usrp.jammer_gain_db",
             settings.is_given("usrp.jammer_gain_db")
                 ? wanted
                 : radio.get_gain_range().clip(wanted));
}

/// The analogue filter is centred on the local oscillator. A B2xx narrows it to the
/// master clock, and does not say so when asked for its bandwidth.
void check_passband(Block& radio, const Settings& settings)
{
    const double offset = settings.usrp.lo_offset_hz, clock = radio.get_clock_rate();
    const double bandwidth = radio.get_bandwidth();
    const double passband = bandwidth > 0 ? std::min(bandwidth, clock) : clock;
    const Layout layout = layout_of(settings);
    double reach = 0;
    for (Channel channel = 0; channel < channels_in_use(settings); ++channel)
        reach = std::max(reach, std::abs(layout.channel_offset_hz(channel) - offset) +
                                    layout.channel_width_hz() / 2);
    if (reach > passband / 2)
        throw input_error(fmt::format(
            "with usrp.lo_offset_hz = {:g}, the channels reach {:.3g} MHz from the local "
            "oscillator, but the analogue filter passes only {:.3g} MHz each way: lower "
            "the offset or use fewer channels{}",
            offset, reach / 1e6, passband / 2e6,
            passband == clock ? ", or add a higher master_clock_rate to --device" : ""));
}

void warn_of_leak(const Settings& settings, const UserInterface& user)
{
    const Layout layout = layout_of(settings);
    for (Channel channel = 0; channel < channels_in_use(settings); ++channel)
        if (std::abs(layout.channel_offset_hz(channel) - settings.usrp.lo_offset_hz) <
            layout.channel_width_hz() / 2)
            user.warn(fmt::format("usrp.lo_offset_hz puts the local oscillator's leak "
                                  "into channel {}; use 0, or more than {:.3g}M",
                                  settings.radio.to_band(channel),
                                  0.4 * static_cast<double>(layout.sample_rate()) / 1e6));
}

void wait_for_locks(const Device& device,
                    const UsrpSettings& usrp,
                    const UserInterface& user)
{
    const auto wait = [&](const std::string& what, const char* advice,
                          const auto& locked) {
        if (locked())
            return;
        user.tell("waiting for " + what + " to lock");
        if (!wait_for(locked, usrp.lock_timeout_s, user))
            throw device_error(
                fmt::format("{} did not lock within {:g} s (usrp.lock_timeout_s); {}",
                            what, usrp.lock_timeout_s, advice));
    };
    // A device that lacks a sensor has nothing to wait for.
    const auto board = [&](const char* sensor) {
        const bool exists = holds(device.source->get_mboard_sensor_names(), sensor);
        return [&device, sensor, exists] {
            return !exists || device.source->get_mboard_sensor(sensor).to_bool();
        };
    };
    const auto lo_locked = [](Block* radio) {
        return !radio || !holds(radio->get_sensor_names(), "lo_locked") ||
               radio->get_sensor("lo_locked").to_bool();
    };

    if (usrp.time_source == TimeSource::gpsdo || usrp.clock_source == ClockSource::gpsdo)
        wait("the GPSDO", "its antenna must see the sky, and a cold start takes minutes",
             board("gps_locked"));
    if (usrp.clock_source != ClockSource::internal)
        wait("the reference clock", "check the 10 MHz signal and its level",
             board("ref_locked"));
    wait("the local oscillator", "check the frequency and the reference clock",
         [&] { return lo_locked(device.source.get()) && lo_locked(device.sink.get()); });
}

} // namespace

Device open_device(const Settings& settings, Role role, const UserInterface& user)
{
    const UsrpSettings& usrp = settings.usrp;
    require_device(usrp);
    const auto rate = static_cast<double>(Layout(settings.radio).sample_rate());
    Device device = find_device(usrp.device, role);
    choose_references(*device.source, usrp);

    // A B2xx may change its master clock for either rate, so both are set, then checked.
    device.source->set_samp_rate(rate);
    if (device.sink) {
        device.sink->set_samp_rate(rate);
        check_rate(*device.sink, rate);
        tune(*device.sink, usrp, "tx", usrp.tx_antenna);
        check_passband(*device.sink, settings);
        set_transmit_gain(*device.sink, settings, role);
    }
    check_rate(*device.source, rate);
    tune(*device.source, usrp, "rx", usrp.rx_antenna);
    check_passband(*device.source, settings);
    set_gain(*device.source, "usrp.rx_gain_db", usrp.rx_gain_db);
    warn_of_leak(settings, user);
    wait_for_locks(device, usrp, user);

    // After a time-out the scheduler would rest the source for 250 ms, which overflows.
    device.source->set_blkd_input_timer_value(1);
    return device;
}

bool reports_each_late_burst_once(const Device& device)
{
    const std::string board = device.source->get_device()->get_mboard_name();
    const auto families = {"B1", "B2", "N2", "USRP2"};
    return std::any_of(families.begin(), families.end(),
                       [&](const char* family) { return starts_with(board, family); });
}

device_error silent_device(const UsrpSettings& usrp)
{
    return device_error{fmt::format("the device has gone silent: no samples for {:g} s "
                                    "(usrp.silence_timeout_s); check its cable and power",
                                    usrp.silence_timeout_s)};
}

} // namespace gr::epicast
