// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"

#include <optional>
#include <string>

namespace gr::epicast
{

/// The file that the `trace` jammer plays. All but `file` apply to measured power alone.
struct TraceSettings {
    std::string file;
    std::optional<double> threshold_db;
    Slot slots_per_reading = 1;
    /// How many channels the measurement is spread over.
    std::optional<Channel> channels;
    /// The part of a measured spectrum that the channels divide; unset, all of it.
    std::optional<double> low_hz;
    std::optional<double> high_hz;
};

} // namespace gr::epicast
