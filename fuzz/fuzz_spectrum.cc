// SPDX-License-Identifier: GPL-3.0-or-later
#include "cells.h"

using namespace gr::epicast;

// Measured power in any bytes is refused, or keeps to the channels and the budget.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    constexpr std::uint64_t budget = 500;
    TraceSettings settings;
    settings.threshold_db = -50;
    settings.channels = 1 + size % 9;
    settings.slots_per_reading = 1 + size % 2;
    if (size % 5 == 0)
        settings.low_hz = 2.401e9;
    const auto cells = cells_from({data, data + size}, settings, budget);
    if (!cells)
        return 0;
    require(cells->size() <= budget, "cells keep to the budget");
    for (const auto& cell : *cells)
        require(cell.channel < settings.channels, "cells keep to the channels");
    return 0;
}
