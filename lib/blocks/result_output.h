// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/pdu.h"
#include "results/result.h"
#include "results/series_summary.h"
#include "text/output_file.h"

#include <gnuradio/epicast/monitor.h>

namespace gr::epicast
{

monitor::counts counts_of(const RunResult& run);

/// Where a block puts its results.
class ResultOutput
{
public:
    /// A path that cannot be written is refused now, not when the run has been spent.
    ResultOutput(const Settings& settings, std::string file, bool print_summary);

    void begin_run();

    /// Writes and prints it, and returns the message for `result`.
    pmt::pmt_t put(const Result& result, gr::logger& log);
    /// After the last.
    void end_run() const;

private:
    const Settings& d_settings;
    LineFile d_file;
    bool d_print_summary;
    SeriesSummary d_series;
};

} // namespace gr::epicast
