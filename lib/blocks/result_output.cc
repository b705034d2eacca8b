// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/result_output.h"

#include "results/json.h"
#include "results/summary.h"
#include "text/output_file.h"

#include <iostream>

namespace gr::epicast
{

monitor::counts counts_of(const RunResult& run)
{
    const Totals totals = totals_of(run);
    monitor::counts counts{run.slots, static_cast<unsigned>(totals.informed),
                           static_cast<unsigned>(totals.halted), totals.max_node_cost,
                           run.jammer_cost};
    for (const NodeResult& node : run.nodes)
        counts.is_informed.push_back(node.informed_at.has_value());
    return counts;
}

ResultOutput::ResultOutput(const Settings& settings, std::string file, bool print_summary)
    : d_settings(settings), d_file(std::move(file)), d_print_summary(print_summary),
      d_series(settings)
{
}

void ResultOutput::begin_run()
{
    d_file.restart();
    d_series = SeriesSummary(d_settings);
}

void ResultOutput::end_run() const
{
    if (d_print_summary && d_settings.protocol.superframes.is_series())
        std::cout << d_series.text() << std::flush;
}

pmt::pmt_t ResultOutput::put(const Result& result, gr::logger& log)
{
    const std::string json = result_json(result);
    if (d_print_summary)
        std::cout << (result.run.superframe ? d_series.add(result) : summary_text(result))
                  << std::flush;
    try {
        d_file.add(json);
    } catch (const std::exception& error) {
        log.error("{}. The result was: {}", error.what(), json);
    }
    return Pdu().set_data(Bytes(json.begin(), json.end())).message();
}

} // namespace gr::epicast
