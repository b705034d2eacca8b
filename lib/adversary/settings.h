// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"

#include <memory>
#include <optional>
#include <vector>

namespace gr::epicast
{

enum class Strategy { none, uniform, trace };

/// One channel in one slot: what costs the jammer 1.
struct Cell {
    Slot slot = 0;
    Channel channel = 0;
};

struct JammerSettings {
    Strategy strategy = Strategy::none;
    /// T. A trace with no budget plays to its end; other strategies need one.
    std::optional<std::uint64_t> budget;
    double fraction = 1;
    /// For `trace`: sorted by slot, then channel, with no repeats.
    std::shared_ptr<const std::vector<Cell>> cells;
};

} // namespace gr::epicast
