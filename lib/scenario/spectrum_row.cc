// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/spectrum_row.h"

#include "text/words.h"

#include <fmt/format.h>

#include <cmath>

namespace gr::epicast
{
namespace
{

enum Column : std::size_t { date, time, low, high, width, samples, first_bin };

constexpr double highest_hz = 1e12;

} // namespace

std::optional<double> power_reading(const CsvReader& rows, std::size_t column)
{
    if (const auto number = rows.number(column))
        return number;
    const auto word = lower_case(rows.fields().at(column));
    const bool negative = starts_with(word, "-");
    const auto bare = word.substr(negative);
    if (bare == "inf" || bare == "1.#j" || starts_with(bare, "1.#inf"))
        return negative ? -HUGE_VAL : HUGE_VAL;
    if (bare == "nan" || starts_with(bare, "nan(") || starts_with(bare, "1.#"))
        return std::nan("");
    return std::nullopt;
}

bool is_spectrum_row(const CsvReader& rows)
{
    return rows.fields().size() > first_bin && rows.number(low) && rows.number(high);
}

bool begins_spectrum(std::string_view header, const CsvReader& rows)
{
    if (!is_spectrum_row(rows))
        return false;
    CsvReader names(header, "");
    if (names.next() && names.separator() != ' ' && names.fields().size() > first_bin) {
        const std::string name = lower_case(names.fields()[low]);
        const auto holds = [&](const char* part) { return name.find(part) != name.npos; };
        // Data frames number the columns that have no name.
        if (!holds("hz") && !holds("freq") && !holds("low") && !holds("start") &&
            !names.number(low))
            return false;
    }
    const double low_hz = rows.number(low).value_or(0),
                 span = rows.number(high).value_or(0) - low_hz;
    return low_hz >= 0 && span > 0 && rows.number(width).value_or(0) <= 1.01 * span;
}

void read_spectrum_row(const CsvReader& rows, SpectrumRow& row)
{
    row.low_hz = rows.required_number(low, "low frequency");
    row.high_hz = rows.required_number(high, "high frequency");
    const double bin_hz = rows.required_number(width, "bin width");
    rows.required_number(samples, "number of samples");
    if (row.low_hz < 0 || row.high_hz < row.low_hz + 1 || row.high_hz > highest_hz ||
        bin_hz <= 0)
        rows.fail(fmt::format("{} to {} Hz in bins of {} Hz is not a band", row.low_hz,
                              row.high_hz, bin_hz));

    row.power.clear();
    for (std::size_t column = first_bin; column < rows.fields().size(); ++column) {
        const auto power = power_reading(rows, column);
        row.power.push_back(power ? *power : rows.required_number(column, "power"));
    }

    // The width is printed to 0.01 Hz, which leaves the count of narrow bins in doubt.
    // rtl_power repeats its last value, and with a crop may print one or two more.
    const double bins = std::max(1.0, std::round((row.high_hz - row.low_hz) / bin_hz));
    const double doubt = std::floor(bins * 0.005 / bin_hz + 0.5);
    const double extra = row.power.size() - bins;
    if (extra > 3 + doubt)
        rows.fail(fmt::format("{} values for {} bins; are commas both the separator and "
                              "the decimal mark?",
                              row.power.size(), bins));
    row.is_cut_short = extra < -doubt;
    if (extra > 0)
        row.power.resize(bins);
}

} // namespace gr::epicast
