// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/deframer.h"
#include "phy/detector.h"

namespace gr::epicast
{

constexpr Heard heard_as(FrameType type)
{
    return type == FrameType::message ? Heard::message : Heard::beacon;
}

/// What a receiver made of one channel in one slot.
struct ListenResult {
    Cell cell;
    Heard heard = Heard::silence;
    double power_db = 0;
    Frame frame; ///< if it heard one
};

/// The energy detector and the deframer in a row, as their blocks are wired.
struct Receiver {
    Detector detector;
    Deframer deframer;

    ListenResult listen(const NarrowbandSlot& narrow, Cell cell)
    {
        const Detection detection = detector.detect(narrow, cell.channel);
        const double power_db = to_db(detection.power);
        if (detection.silent)
            return {cell, Heard::silence, power_db};
        auto reception = deframer.decode(narrow.samples, cell.slot, cell.channel);
        if (!reception)
            return {cell, Heard::noise, power_db};
        return {cell, heard_as(reception->frame.type), power_db,
                std::move(reception->frame)};
    }
};

} // namespace gr::epicast
