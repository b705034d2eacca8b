// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/names.h"

#include <cstdint>
#include <optional>
#include <string>

namespace gr::epicast
{

/// What the radio's oscillator follows.
enum class ClockSource { internal, external, gpsdo };
inline const Names<ClockSource> clock_source_names = {{"internal", ClockSource::internal},
                                                      {"external", ClockSource::external},
                                                      {"gpsdo", ClockSource::gpsdo}};

/// What sets the radio's time. With each of them, device time is Unix time. With
/// `network` that is only the host's, and the slots follow node 0's frames.
enum class TimeSource { host, external, gpsdo, network };
inline const Names<TimeSource> time_source_names = {{"host", TimeSource::host},
                                                    {"external", TimeSource::external},
                                                    {"gpsdo", TimeSource::gpsdo},
                                                    {"network", TimeSource::network}};

/// Node 0 sends time frames for so long before slot 0.
constexpr double time_lead_s = 4;

/// How a node or the jammer uses its radio.
struct UsrpSettings {
    /// UHD device arguments. Neither this nor the frequency has a default, so that
    /// nothing transmits unless the user names both.
    std::string device;
    std::optional<double> frequency_hz;
    double rx_gain_db = 30;
    double tx_gain_db = 0;
    std::optional<double> jammer_gain_db;
    std::string rx_antenna = "RX2";
    std::string tx_antenna = "TX/RX";
    double lo_offset_hz = 0;
    ClockSource clock_source = ClockSource::internal;
    TimeSource time_source = TimeSource::host;
    /// The device time at which slot 0 begins, in whole seconds.
    std::optional<std::uint64_t> start_time;
    /// How long after it a radio may still join.
    double join_window_s = 600;
    double lock_timeout_s = 120;
    /// How long a device may deliver no samples before it is given up.
    double silence_timeout_s = 5;
    /// How far each radio's oscillator may be off; `plan` turns it into a run's limit.
    double clock_ppm = 2.5;
    double wander_ppm = 0.1; ///< the most by which that changes in a minute
    double host_error_s = 2; ///< how far each host's clock may be off, with network time
    /// Paths; empty if there is none.
    std::string key_file;
    std::string calibration_file;

    bool has_pps() const
    {
        return time_source == TimeSource::external || time_source == TimeSource::gpsdo;
    }
};

} // namespace gr::epicast
