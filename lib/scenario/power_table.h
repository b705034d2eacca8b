// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "text/csv.h"

namespace gr::epicast
{

/// Where a table with one reading a row keeps what.
struct PowerColumns {
    std::size_t count = 1;
    std::size_t power = 0;
    /// Without one, each row is a reading of the whole band.
    std::optional<std::size_t> frequency;
    double hz_per_unit = 1;
};

/// Whether a row is plainly a header of several columns, one of them a power.
bool names_columns(std::string_view text);

/// Works the columns out from `header`, the text of the row before the data, and from the
/// data at `rows`. It fixes the reader's separator. A guess that no header confirms adds
/// to `guess`. Fails for a table that reads two ways, or that is of no known format.
PowerColumns
find_power_columns(std::string_view header, CsvReader& rows, std::string& guess);

/// Ends a refusal of a file's format.
constexpr const char* known_power_formats =
    "Measured power is read from: one value in dB a line; columns under a header that "
    "names the power (rssi, level, dB) and a time, an index or a frequency; "
    "rtl_power_fftw; rtl_power; hackrf_sweep";

} // namespace gr::epicast
