// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/node_parts.h"
#include "blocks/pdu.h"
#include "network/level_meter.h"

namespace gr::epicast
{

/// The protocol block's part in the radio on air: it measures levels, and with network
/// time gives the clock each frame and takes from it what must be doubted.
class RadioWatch
{
public:
    RadioWatch(const Settings& settings, SharedClock clock);

    /// Takes a `heard` PDU, and returns what the protocol may count it as.
    Heard note_listen(const Pdu& pdu, Heard heard, Frame frame);
    /// Puts the clock's uncertainty into a frame that is to be sent.
    void note_send(Slot slot, Frame& frame);
    void log_remarks(gr::logger& log) const;

    /// What it has measured since the last call.
    RadioRecord take_record();

private:
    Layout d_layout;
    std::vector<double> d_floor_db; ///< by channel; empty if it is not known
    SharedClock d_clock;
    LevelMeter d_levels;
};

} // namespace gr::epicast
