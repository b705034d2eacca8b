// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/pdu.h"
#include "results/result.h"

#include <gnuradio/epicast/monitor.h>

namespace gr::epicast
{

monitor::counts counts_of(const RunResult& run);

/// Where a block puts the result of its run.
class ResultOutput
{
public:
    /// A path that cannot be written is refused now, not when the run has been spent.
    ResultOutput(std::string file, bool print_summary);

    /// Writes and prints it, and returns the message for `result`.
    pmt::pmt_t put(const Result& result, gr::logger& log) const;

private:
    std::string d_file;
    bool d_print_summary;
};

} // namespace gr::epicast
