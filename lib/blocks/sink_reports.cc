// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/sink_reports.h"

#include "blocks/pmt_keys.h"

#include <algorithm>
#include <list>
#include <mutex>
#include <utility>

namespace gr::epicast
{

SinkReport::SinkReport(const pmt::pmt_t& message)
{
    const pmt::pmt_t fields = pmt::cdr(message);
    const pmt::pmt_t codes = pmt::dict_ref(fields, keys().event_code, pmt::PMT_NIL);
    is_late = pmt::list_has(codes, keys().time_error);
    is_underflow = pmt::list_has(codes, keys().underflow) ||
                   pmt::list_has(codes, keys().underflow_in_packet);
    if (const auto spec = pmt::dict_ref(fields, keys().time_spec, pmt::PMT_NIL);
        pmt::is_pair(spec))
        time = {pmt::to_long(pmt::car(spec)), pmt::to_double(pmt::cdr(spec))};
}

bool LateBurstCounter::add(const SinkReport& report)
{
    // A jumbo Ethernet frame holds fewer samples than this.
    constexpr double max_packet = 2300;
    if (!report.is_late)
        return false;
    if (report.time) {
        const bool is_first = !d_epoch;
        d_epoch = d_epoch.value_or(report.time->first);
        const double at =
            (static_cast<double>(report.time->first - *d_epoch) + report.time->second) *
            d_rate;
        const double gap = at - std::exchange(d_last_report, at);
        if (!is_first && gap > 0.5 && gap < max_packet &&
            at - d_burst_began < d_burst_samples - 0.5) {
            d_reports_packets = true;
            return false;
        }
        d_burst_began = at;
    }
    ++d_count;
    return true;
}

void keep_for_sink_reports(gr::basic_block_sptr block)
{
    static std::mutex mutex;
    // Never destroyed, as GNU Radio's own statics may go first.
    static auto& kept = *new std::list<gr::basic_block_sptr>;
    const std::lock_guard lock(mutex);
    kept.remove_if([](const auto& earlier) { return earlier.use_count() == 1; });
    if (std::find(kept.begin(), kept.end(), block) == kept.end())
        kept.push_back(std::move(block));
}

} // namespace gr::epicast
