// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/cell_table.h"

#include "protocol/plan.h"
#include "text/csv.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>

namespace gr::epicast
{
namespace
{

struct Columns {
    std::size_t slot, channel, count;
};

std::optional<std::size_t> column_named(const CsvReader& rows, const std::string& name)
{
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < rows.fields().size(); ++i) {
        if (lower_case(rows.fields()[i]) != name)
            continue;
        if (found)
            rows.fail("two columns are named " + name);
        found = i;
    }
    return found;
}

/// Passes over any title.
Columns find_header(CsvReader& rows, const std::string& name)
{
    constexpr int max_title_rows = 100;
    for (int i = 0;
         i < max_title_rows && rows.next_or_comment() && !rows.begins_with_number();
         ++i) {
        const auto slot = column_named(rows, "slot"),
                   channel = column_named(rows, "channel");
        const bool is_prose = rows.separator() == ' ' && rows.fields().size() > 2;
        if (slot && channel && !is_prose) {
            rows.keep_separator(rows.separator());
            return {*slot, *channel, rows.fields().size()};
        }
    }
    throw input_error(name + ":1: found no header `slot,channel`; if the file holds "
                             "measured power, set jammer.threshold_db");
}

} // namespace

std::vector<Cell> parse_cell_table(std::string_view text, const std::string& name)
{
    CsvReader rows(text, name);
    const auto columns = find_header(rows, name);
    const auto header = rows.row();
    std::vector<Cell> cells;
    while (rows.next()) {
        if (rows.row() == header) // files that were joined end to end
            continue;
        if (rows.fields().size() > columns.count)
            rows.fail(in_quotes(rows.row()) + " has more fields than the header");

        cells.push_back({rows.required_integer(columns.slot, "slot"),
                         rows.required_integer(columns.channel, "channel")});
        if (cells.back().slot >= max_plan_slots)
            rows.fail("the slot is past the limit of 2^62");
    }
    if (!std::is_sorted(cells.begin(), cells.end()))
        std::sort(cells.begin(), cells.end());
    cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
    return cells;
}

bool write_cell_rows(const Schedule& schedule,
                     Slot end,
                     const RadioSettings& radio,
                     OutputFile& file,
                     const std::atomic<bool>& stop)
{
    for (Slot slot = schedule.next_jammed(0); slot < end && !stop;
         slot = schedule.next_jammed(slot + 1))
        for (const Channel channel : schedule.channels(slot))
            file.write(std::to_string(slot) + "," +
                       std::to_string(radio.to_band(channel)) + "\n");
    return !stop;
}

} // namespace gr::epicast
