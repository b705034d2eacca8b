// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/trace_file.h"

#include "scenario/cell_table.h"
#include "scenario/measured_power.h"
#include "text/file.h"
#include "text/numbers.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>

namespace gr::epicast
{

std::vector<Cell> parse_trace(std::string_view text,
                              const TraceSettings& settings,
                              std::optional<std::uint64_t> budget,
                              std::vector<std::string>& warnings)
{
    // Counted first, so that a refusal does not wait for every row to be read.
    if (std::count(text.begin(), text.end(), '\n') > std::ptrdiff_t{most_cells} + 1)
        throw input_error(settings.file + " has more than the limit of " +
                          with_commas(most_cells) + " rows");
    if (!settings.threshold_db)
        return parse_cell_table(text, settings.file);
    auto cells = parse_measured_power(text, settings, budget.value_or(never), warnings);
    if (cells.empty() && budget != 0U)
        warnings.push_back("no reading in " + settings.file +
                           " is above jammer.threshold_db, so nothing is jammed");
    return cells;
}

std::vector<Cell> read_trace_file(const TraceSettings& settings,
                                  std::optional<std::uint64_t> budget,
                                  std::vector<std::string>& warnings)
{
    return parse_trace(read_text(settings.file, 128 * mebibyte), settings, budget,
                       warnings);
}

} // namespace gr::epicast
