// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/trace_file.h"

#include "scenario/cell_table.h"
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
    if (std::count(text.begin(), text.end(), '\n') > std::ptrdiff_t{max_cells} + 1)
        throw input_error(settings.file + " has more than the limit of " +
                          with_commas(max_cells) + " rows");
    auto cells =
        settings.threshold_db
            ? parse_measured_power(text, settings, budget.value_or(never), warnings)
            : parse_cell_table(text, settings.file);
    if (cells.empty() && budget != 0U)
        warnings.push_back("nothing is jammed, as " + settings.file +
                           (settings.threshold_db
                                ? " has no reading above jammer.threshold_db"
                                : " has no rows"));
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
