// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"
#include "timing/network_clock.h"

#include <gnuradio/epicast/jammer.h>

#include <map>
#include <mutex>

namespace gr::epicast
{

/// What an on-air jammer has spent in each superframe, and how she fares, for the program
/// to report. For any thread.
class JammerLog
{
public:
    void add(std::uint64_t superframe, std::uint64_t cells)
    {
        const std::lock_guard lock(d_mutex);
        d_spent[superframe] += cells;
    }

    /// Her radio's time is in this superframe, and she will add nothing to earlier ones.
    void reach(std::uint64_t superframe)
    {
        const std::lock_guard lock(d_mutex);
        d_spent.try_emplace(d_reached = superframe);
    }

    /// Those that are over; with `all`, the rest too.
    std::map<std::uint64_t, std::uint64_t> take(bool all)
    {
        const std::lock_guard lock(d_mutex);
        const auto end = all ? d_spent.end() : d_spent.lower_bound(d_reached);
        std::map<std::uint64_t, std::uint64_t> taken(d_spent.begin(), end);
        d_spent.erase(d_spent.begin(), end);
        return taken;
    }

    void set_fault(std::string cause)
    {
        const std::lock_guard lock(d_mutex);
        d_fault = std::move(cause);
    }

    /// Why she ended early; empty if she did not.
    std::string fault()
    {
        const std::lock_guard lock(d_mutex);
        return d_fault;
    }

    /// Hers, with network time. It is set as her block is made.
    std::shared_ptr<NetworkClock> clock;

private:
    std::mutex d_mutex;
    std::map<std::uint64_t, std::uint64_t> d_spent;
    std::uint64_t d_reached = 0;
    std::string d_fault;
};

/// jammer::make(), with a log.
jammer::sptr make_jammer_block(const scenario::sptr& scenario,
                               bool cabled_or_shielded,
                               std::shared_ptr<JammerLog> log);

} // namespace gr::epicast
