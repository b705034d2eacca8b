// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "text/csv.h"

#include <vector>

namespace gr::epicast
{

/// A row of rtl_power or hackrf_sweep: date, time, Hz low, Hz high, bin width, samples,
/// and the power in each bin.
struct SpectrumRow {
    double low_hz = 0;
    double high_hz = 0;
    /// In dB, for bins that divide the row evenly. NaN where nothing was measured.
    std::vector<double> power;
    /// Whether the row holds fewer bins than its width promises.
    bool is_cut_short = false;
};

bool is_spectrum_row(const CsvReader& rows);
/// Whether a file that begins with this row, under `header`, is of that format and not
/// some other table of numbers.
bool begins_spectrum(std::string_view header, const CsvReader& rows);

/// Reads the current row into `row`, reusing its memory.
void read_spectrum_row(const CsvReader& rows, SpectrumRow& row);

/// A power in dB; NaN and infinities are taken as C libraries print them.
std::optional<double> power_reading(const CsvReader& rows, std::size_t column);

} // namespace gr::epicast
