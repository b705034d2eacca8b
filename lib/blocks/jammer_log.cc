// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/jammer_log.h"

#include <algorithm>
#include <utility>

namespace gr::epicast
{

void JammerLog::add(std::uint64_t superframe, std::uint64_t cells)
{
    const std::lock_guard lock(d_mutex);
    d_reports[superframe].cost += cells;
}

void JammerLog::add_late_burst()
{
    const std::lock_guard lock(d_mutex);
    ++d_late_bursts;
}

void JammerLog::reach(std::uint64_t superframe)
{
    const std::lock_guard lock(d_mutex);
    if (superframe > d_reached)
        close_reached();
    d_reached = std::max(d_reached, superframe);
    d_reports.try_emplace(d_reached);
}

std::vector<JamReport> JammerLog::take_finished()
{
    const std::lock_guard lock(d_mutex);
    return take_before(d_reports.lower_bound(d_reached), Outcome::success);
}

std::vector<JamReport> JammerLog::take_all(Outcome outcome)
{
    const std::lock_guard lock(d_mutex);
    close_reached();
    return take_before(d_reports.end(), outcome);
}

void JammerLog::set_fault(std::string cause)
{
    const std::lock_guard lock(d_mutex);
    d_fault = std::move(cause);
}

std::string JammerLog::fault()
{
    const std::lock_guard lock(d_mutex);
    return d_fault;
}

/// What she did before her first superframe, such as her search, counts towards that one.
void JammerLog::close_reached()
{
    const auto found = d_reports.find(d_reached);
    if (found == d_reports.end())
        return;
    JamReport& report = found->second;
    report.late_bursts = std::exchange(d_late_bursts, 0);
    if (clock)
        report.radio = clock->take_figures();
}

std::vector<JamReport> JammerLog::take_before(Reports::iterator end, Outcome outcome)
{
    std::vector<JamReport> taken;
    for (auto at = d_reports.begin(); at != end; at = d_reports.erase(at)) {
        JamReport& report = taken.emplace_back(std::move(at->second));
        report.superframe = at->first;
        report.outcome = at->first < d_reached ? Outcome::success : outcome;
    }
    return taken;
}

} // namespace gr::epicast
