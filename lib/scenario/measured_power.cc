// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/trace_file.h"

#include "scenario/cell_table.h"
#include "scenario/spectrum_row.h"
#include "text/numbers.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace gr::epicast
{
namespace
{

/// Turns readings into cells, each reading lasting a fixed number of slots. They are
/// counted before they are made, so that too many are refused at once.
class CellList
{
public:
    CellList(const TraceSettings& settings, std::uint64_t budget)
        : d_settings(settings), d_budget(budget)
    {
    }

    void add_reading(const std::vector<Channel>& jammed)
    {
        if (!jammed.empty() && !is_full()) {
            if (d_patterns.empty() || d_patterns.back() != jammed)
                d_patterns.push_back(jammed);
            d_readings.emplace_back(d_slot, d_patterns.size() - 1);
            d_count = std::min(d_budget,
                               d_count + jammed.size() * d_settings.slots_per_reading);
        }
        d_slot += d_settings.slots_per_reading;
        if (d_count > max_cells)
            throw input_error(fmt::format(
                "{} would jam more than the limit of {} cells; set jammer.budget, or "
                "lower jammer.measured_channels or jammer.slots_per_reading",
                d_settings.file, with_commas(max_cells)));
    }

    bool is_full() const { return d_count == d_budget; }

    std::vector<Cell> all() const
    {
        std::vector<Cell> cells;
        cells.reserve(d_count);
        for (const auto& [first, pattern] : d_readings)
            for (Slot slot = first; slot < first + d_settings.slots_per_reading; ++slot)
                for (const Channel channel : d_patterns[pattern]) {
                    if (cells.size() == d_count)
                        return cells;
                    cells.push_back({slot, channel});
                }
        return cells;
    }

private:
    const TraceSettings& d_settings;
    std::uint64_t d_budget;
    std::uint64_t d_count = 0;
    Slot d_slot = 0;
    std::vector<std::vector<Channel>> d_patterns;
    /// The first slot of each high reading, and which pattern of channels it jams.
    std::vector<std::pair<Slot, std::size_t>> d_readings;
};

void read_single_band(CsvReader rows, const TraceSettings& settings, CellList& cells)
{
    std::vector<Channel> all(*settings.channels);
    std::iota(all.begin(), all.end(), 0);
    const std::vector<Channel> none;
    rows.keep_separator(';'); // so that a comma is the decimal mark
    do {
        const auto power = power_reading(rows, 0);
        if (!power || rows.fields().size() > 1)
            rows.fail("expected one reading in dB, not " + in_quotes(rows.row()));
        cells.add_reading(*power > *settings.threshold_db ? all : none);
    } while (rows.next());
}

/// Calls `use` with each row. Only the last may be cut short, as when the recording was
/// stopped, and is then left out; the result says whether it was.
template <typename Use>
bool each_spectrum_row(CsvReader rows, const Use& use)
{
    SpectrumRow row;
    do {
        if (rows.is_at_last_row() && !is_spectrum_row(rows))
            return true;
        read_spectrum_row(rows, row);
        if (row.is_cut_short && rows.is_at_last_row())
            return true;
        if (row.is_cut_short)
            rows.fail("the row holds fewer values than it has bins");
        use(row);
    } while (rows.next());
    return false;
}

struct Band {
    double low_hz = HUGE_VAL;
    double high_hz = 0;
};

Band chosen_band(const CsvReader& rows, const TraceSettings& settings)
{
    Band measured;
    each_spectrum_row(rows, [&](const SpectrumRow& row) {
        measured = {std::min(measured.low_hz, row.low_hz),
                    std::max(measured.high_hz, row.high_hz)};
    });
    if (measured.high_hz == 0)
        rows.fail("the row holds fewer values than it has bins");
    const Band band{settings.low_hz.value_or(measured.low_hz),
                    settings.high_hz.value_or(measured.high_hz)};
    if (band.low_hz < measured.low_hz || band.high_hz > measured.high_hz ||
        band.high_hz < band.low_hz + 1)
        throw input_error(fmt::format("jammer.low_hz to jammer.high_hz, {} to {} Hz, is "
                                      "not a band within the {} to {} Hz of {}",
                                      band.low_hz, band.high_hz, measured.low_hz,
                                      measured.high_hz, settings.file));
    return band;
}

/// Adds the channels that a high bin of `row` overlaps.
void mark_channels(const SpectrumRow& row,
                   const Band& band,
                   const TraceSettings& settings,
                   std::set<Channel>& jammed)
{
    const double channels = *settings.channels;
    const auto edge = [&](std::size_t bin) {
        const double hz =
            row.low_hz + (row.high_hz - row.low_hz) * bin / row.power.size();
        return std::clamp((hz - band.low_hz) / (band.high_hz - band.low_hz) * channels,
                          0.0, channels);
    };
    constexpr double rounding = 1e-9; // a bin that only touches a channel is not in it
    Channel next = 0;
    for (std::size_t bin = 0; bin < row.power.size(); ++bin) {
        if (!(row.power[bin] > *settings.threshold_db))
            continue;
        next = std::max<Channel>(next, edge(bin) + rounding);
        for (; next < edge(bin + 1) - rounding; ++next)
            jammed.insert(next);
    }
}

/// A sweep ends when a row's band comes again: time stamps do not mark it reliably, and
/// hackrf_sweep does not go through the bands in order.
bool read_sweeps(const CsvReader& rows, const TraceSettings& settings, CellList& cells)
{
    const Band band = chosen_band(rows, settings);
    std::set<double> bands_seen;
    std::set<Channel> jammed;
    const auto end_sweep = [&] {
        cells.add_reading({jammed.begin(), jammed.end()});
        bands_seen.clear();
        jammed.clear();
    };
    const bool was_cut = each_spectrum_row(rows, [&](const SpectrumRow& row) {
        if (bands_seen.count(row.low_hz))
            end_sweep();
        bands_seen.insert(row.low_hz);
        if (!cells.is_full())
            mark_channels(row, band, settings, jammed);
    });
    end_sweep();
    return was_cut;
}

} // namespace

std::vector<Cell> parse_measured_power(std::string_view text,
                                       const TraceSettings& settings,
                                       std::uint64_t budget,
                                       std::vector<std::string>& warnings)
{
    constexpr int max_title_rows = 100;
    CsvReader rows(text, settings.file);
    CellList cells(settings, budget);
    for (int i = 0; i < max_title_rows && rows.next(); ++i) {
        if (lower_case(rows.fields().front()) == "slot")
            rows.fail("this is a slot,channel table, which takes no jammer.threshold_db");
        if (is_spectrum_row(rows)) {
            rows.keep_separator(rows.separator());
            if (read_sweeps(rows, settings, cells))
                warnings.push_back("the last row of " + settings.file +
                                   " is cut short, and is left out");
            return cells.all();
        }
        if (rows.begins_with_number() ||
            (rows.fields().size() == 1 && power_reading(rows, 0))) {
            read_single_band(rows, settings, cells);
            return cells.all();
        }
    }
    throw input_error(settings.file + ":1: found neither one reading a line nor rows of "
                                      "rtl_power or hackrf_sweep");
}

} // namespace gr::epicast
