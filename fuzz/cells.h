// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "require.h"
#include "scenario/trace_file.h"
#include "text/encoding.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>
#include <tuple>

namespace gr::epicast
{

/// What a jammer's file of these bytes gives; nothing if it is refused.
inline std::optional<std::vector<Cell>>
cells_from(const std::string& bytes, const TraceSettings& settings, std::uint64_t budget)
{
    try {
        std::vector<std::string> warnings;
        auto cells = parse_trace(decode_text(bytes, "input"), settings, budget, warnings);
        const auto out_of_order = [](const Cell& a, const Cell& b) {
            return std::tie(a.slot, a.channel) >= std::tie(b.slot, b.channel);
        };
        require(std::adjacent_find(cells.begin(), cells.end(), out_of_order) ==
                    cells.end(),
                "cells are sorted, with no repeats");
        return cells;
    } catch (const input_error&) {
        return std::nullopt;
    }
}

} // namespace gr::epicast
