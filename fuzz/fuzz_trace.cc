// SPDX-License-Identifier: GPL-3.0-or-later
#include "cells.h"

using namespace gr::epicast;

// Any bytes are refused, or give a table that reads the same once written out cleanly.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const auto cells = cells_from({data, data + size}, {}, 0);
    if (!cells)
        return 0;
    std::string clean = "slot,channel\n";
    for (const auto& cell : *cells)
        clean += std::to_string(cell.slot) + "," + std::to_string(cell.channel) + "\n";
    const auto again = cells_from(clean, {}, 0);
    const auto same = [](const Cell& a, const Cell& b) {
        return a.slot == b.slot && a.channel == b.channel;
    };
    require(again && std::equal(cells->begin(), cells->end(), again->begin(),
                                again->end(), same),
            "a table reads back the same");
    return 0;
}
