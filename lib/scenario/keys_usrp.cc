// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/keys.h"
#include "scenario/settings.h"

namespace gr::epicast
{

void declare_usrp_keys(Keys& keys, Settings& settings)
{
    auto& usrp = settings.usrp;
    keys.text("usrp.device", usrp.device,
              "UHD device arguments that name the radio, as in serial=31B9237.");
    keys.number("usrp.frequency_hz", usrp.frequency_hz, Range::above(0, 1e11),
                "The centre of the band.");
    keys.number("usrp.rx_gain_db", usrp.rx_gain_db, {-100, 100}, "The receive gain.");
    keys.number("usrp.tx_gain_db", usrp.tx_gain_db, {-100, 100}, "The transmit gain.");
    keys.text("usrp.rx_antenna", usrp.rx_antenna, "The connector that receives.");
    keys.text("usrp.tx_antenna", usrp.tx_antenna, "The connector that transmits.");
    keys.number("usrp.lo_offset_hz", usrp.lo_offset_hz, {-1e9, 1e9},
                "How far from the centre the local oscillator is put, to move its leak "
                "out of the band.");
    keys.choice(
        "usrp.clock_source", usrp.clock_source, clock_source_names,
        "What the oscillator follows; gpsdo by default when that gives the time.");
    keys.choice("usrp.time_source", usrp.time_source, time_source_names,
                "What sets the radio's time: the host's clock, with a wider guard; a PPS "
                "input, named by the host's clock; or GPS.");
    keys.integer("usrp.start_time", usrp.start_time, 0, 1ULL << 33U,
                 "When slot 0 begins, in whole seconds of Unix time.");
    keys.number("usrp.join_window_s", usrp.join_window_s, {0, 1e9},
                "How long after the start time a radio may still join.");
    keys.number("usrp.lock_timeout_s", usrp.lock_timeout_s, Range::above(0, 86400),
                "How long to wait for GPS, the reference or the oscillator to lock.");
    keys.number("usrp.silence_timeout_s", usrp.silence_timeout_s, Range::above(0, 86400),
                "How long a device may deliver no samples before it is given up.");
    keys.number("usrp.clock_ppm", usrp.clock_ppm, {0, 1000},
                "How far each radio's own oscillator may be off, for working out how "
                "long a run stays inside its guard.");
    keys.path("usrp.key_file", usrp.key_file,
              "The network's key, from `epicast keygen`.");
    keys.path("usrp.calibration_file", usrp.calibration_file,
              "This radio's noise floor, from `epicast calibrate`.");
}

} // namespace gr::epicast
