// SPDX-License-Identifier: GPL-3.0-or-later
#include "scenario/trace_file.h"

#include "scenario/cell_table.h"
#include "scenario/power_table.h"
#include "scenario/spectrum_row.h"
#include "text/numbers.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <set>
#include <utility>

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

double power_in(const CsvReader& rows, const PowerColumns& columns)
{
    const auto power = columns.power < rows.fields().size()
                           ? power_reading(rows, columns.power)
                           : std::nullopt;
    if (!power || rows.fields().size() > columns.count)
        rows.fail(
            (columns.count == 1
                 ? "expected one reading in dB"
                 : fmt::format("expected {} columns, one of them in dB", columns.count)) +
            ", not " + in_quotes(rows.row()));
    return *power;
}

/// Moves to the next row that is not the header again, as in files joined end to end.
bool next_data_row(CsvReader& rows, std::string_view header)
{
    while (rows.next())
        if (rows.row() != header)
            return true;
    return false;
}

void read_single_band(CsvReader rows,
                      std::string_view header,
                      const PowerColumns& columns,
                      const TraceSettings& settings,
                      CellList& cells)
{
    std::vector<Channel> all(*settings.channels);
    std::iota(all.begin(), all.end(), 0);
    const std::vector<Channel> none;
    do
        cells.add_reading(power_in(rows, columns) > *settings.threshold_db ? all : none);
    while (next_data_row(rows, header));
}

/// Calls its argument with each row of a spectrum, and may be called again.
using Spectrum = std::function<void(const std::function<void(const SpectrumRow&)>&)>;

/// A row's frequency is the centre of a bin, which reaches halfway to the nearest other.
Spectrum spectrum_of_points(const CsvReader& first,
                            std::string_view header,
                            const PowerColumns& columns)
{
    const auto hz_in = [columns](const CsvReader& rows) {
        const double hz =
            columns.hz_per_unit *
            rows.required_number(columns.frequency.value_or(0), "frequency");
        if (hz < 0 || hz > 1e12)
            rows.fail(fmt::format("{} Hz is not from 0 to 1e12", hz));
        return hz;
    };
    constexpr std::size_t max_points = 1'000'000;
    std::map<double, std::uint64_t> last_sweep;
    std::uint64_t sweep = 0;
    CsvReader rows = first;
    do {
        sweep += hz_in(rows) == hz_in(first) ? 1 : 0;
        if (std::exchange(last_sweep[hz_in(rows)], sweep) == sweep)
            rows.fail("this frequency comes twice in one sweep; a sweep begins where the "
                      "file's first frequency comes again");
        if (last_sweep.size() > max_points)
            rows.fail("more than the limit of " + with_commas(max_points) +
                      " frequencies");
    } while (next_data_row(rows, header));

    return [=, points = std::move(last_sweep)](const auto& use) {
        SpectrumRow row;
        CsvReader rows = first;
        do {
            const double hz = hz_in(rows);
            const auto at = points.find(hz);
            double width = points.size() == 1 ? 1 : HUGE_VAL;
            if (at != points.begin())
                width = hz - std::prev(at)->first;
            if (std::next(at) != points.end())
                width = std::min(width, std::next(at)->first - hz);
            row.low_hz = hz - width / 2;
            row.high_hz = hz + width / 2;
            row.power = {power_in(rows, columns)};
            use(row);
        } while (next_data_row(rows, header));
    };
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

Band chosen_band(const Spectrum& each_row, const TraceSettings& settings)
{
    Band measured;
    each_row([&](const SpectrumRow& row) {
        measured = {std::min(measured.low_hz, row.low_hz),
                    std::max(measured.high_hz, row.high_hz)};
    });
    if (measured.high_hz == 0)
        throw input_error(settings.file +
                          ":1: the row holds fewer values than it has bins");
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
    constexpr double rounding = 1e-6; // a bin that only touches a channel is not in it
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
void read_sweeps(const Spectrum& each_row, const TraceSettings& settings, CellList& cells)
{
    const Band band = chosen_band(each_row, settings);
    std::set<double> bands_seen;
    std::set<Channel> jammed;
    const auto end_sweep = [&] {
        cells.add_reading({jammed.begin(), jammed.end()});
        bands_seen.clear();
        jammed.clear();
    };
    each_row([&](const SpectrumRow& row) {
        if (bands_seen.count(row.low_hz))
            end_sweep();
        bands_seen.insert(row.low_hz);
        if (!cells.is_full())
            mark_channels(row, band, settings, jammed);
    });
    end_sweep();
}

void read_table(CsvReader& rows,
                std::string_view header,
                const TraceSettings& settings,
                CellList& cells,
                std::vector<std::string>& warnings)
{
    if (begins_spectrum(header, rows)) {
        rows.keep_separator(rows.separator());
        bool was_cut = false;
        read_sweeps([&](const auto& use) { was_cut = each_spectrum_row(rows, use); },
                    settings, cells);
        if (was_cut)
            warnings.push_back("the last row of " + settings.file +
                               " is cut short, and is left out");
        return;
    }
    std::string guess;
    const PowerColumns columns = find_power_columns(header, rows, guess);
    if (!guess.empty())
        warnings.push_back("no header names the columns of " + settings.file +
                           ", so they are read as " + guess);
    if (columns.count == 1 || !guess.empty())
        header = {}; // it was a title or a remark, and may look like a reading
    if (columns.frequency)
        read_sweeps(spectrum_of_points(rows, header, columns), settings, cells);
    else
        read_single_band(rows, header, columns, settings, cells);
}

/// A row of data may begin with a date, but then it ends with a number.
bool is_data(const CsvReader& rows)
{
    const std::size_t last = rows.fields().size() - 1;
    return !rows.is_at_comment() &&
           (is_spectrum_row(rows) || rows.begins_with_number() ||
            (last == 0 && power_reading(rows, 0)) ||
            (rows.separator() != ' ' && rows.number(last) &&
             std::isdigit(static_cast<unsigned char>(rows.row().front())) != 0));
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
    std::string_view header;
    bool has_header = false;
    for (int titles = 0; titles < max_title_rows && rows.next_or_comment();
         titles += rows.is_at_comment() ? 0 : 1) {
        if (!rows.is_at_comment() && lower_case(rows.fields().front()) == "slot")
            rows.fail("this is a slot,channel table, which takes no jammer.threshold_db");
        // Under a header, only a row of units is not data.
        const bool is_under_header = !rows.is_at_comment() && names_columns(header);
        if (is_data(rows) || (is_under_header && rows.row().find_first_of("0123456789") !=
                                                     rows.row().npos)) {
            read_table(rows, header, settings, cells, warnings);
            return cells.all();
        }
        // A remark between the header and the data does not replace the header.
        if (names_columns(rows.row()) ||
            (!is_under_header && (!rows.is_at_comment() || !has_header)))
            header = rows.row();
        has_header = has_header || !rows.is_at_comment();
    }
    throw input_error(settings.file + ":1: found no readings. " + known_power_formats);
}

} // namespace gr::epicast
