// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"
#include "results/result.h"
#include "timing/network_clock.h"

#include <gnuradio/epicast/jammer.h>

#include <map>
#include <mutex>
#include <vector>

namespace gr::epicast
{

/// What an on-air jammer has done in each superframe, and how she fares, for the program
/// to report. A superframe's figures are fixed as her radio's time leaves it, whenever
/// they are read. For any thread.
class JammerLog
{
public:
    void add(std::uint64_t superframe, std::uint64_t cells);
    void add_late_burst();

    /// Her radio's time is in this superframe, and she will add nothing to earlier ones.
    void reach(std::uint64_t superframe);

    /// The superframes that are over, in order.
    std::vector<JamReport> take_finished();
    /// Once she has stopped: the rest too. One that is not over has `outcome`.
    std::vector<JamReport> take_all(Outcome outcome);

    void set_fault(std::string cause);
    /// Why she ended early; empty if she did not.
    std::string fault();

    /// Hers, with network time. It is set as her block is made.
    std::shared_ptr<NetworkClock> clock;

private:
    using Reports = std::map<std::uint64_t, JamReport>;

    void close_reached();
    std::vector<JamReport> take_before(Reports::iterator end, Outcome outcome);

    std::mutex d_mutex;
    Reports d_reports;
    std::uint64_t d_reached = 0;
    std::uint64_t d_late_bursts = 0; ///< since the last superframe was closed
    std::string d_fault;
};

/// jammer::make(), with a log.
jammer::sptr make_jammer_block(const scenario::sptr& scenario,
                               bool cabled_or_shielded,
                               std::shared_ptr<JammerLog> log);

} // namespace gr::epicast
