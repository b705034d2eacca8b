// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "results/result.h"

#include <map>
#include <string>

namespace gr::epicast
{

/// Sums up the superframes of a series for people, in constant memory.
class SeriesSummary
{
public:
    explicit SeriesSummary(const Settings& settings);

    /// Returns the superframe's line of a table, and before the first its heading.
    std::string add(const Result& result);
    /// What follows the table.
    std::string text() const;

    /// Whether the sources have done with every message of message.list.
    bool list_is_sent() const { return d_listed > 0 && d_settled >= d_listed; }
    /// With a list: every message of it reached every node. Otherwise: so did every
    /// broadcast, but for the one in which an endless series was stopped.
    bool succeeded() const;

private:
    std::string message_line() const;

    Slot d_slots;
    bool d_is_endless;
    std::uint64_t d_listed;
    std::map<Outcome, std::uint64_t> d_outcomes;
    std::uint64_t d_ended = 0; ///< superframes that were not interrupted
    double d_mean_cost = 0;    ///< summed over those
    double d_slot_seconds = 0;
    std::uint64_t d_settled = 0;
    std::uint64_t d_settled_short = 0;   ///< of those, the ones that some node lacked
    std::uint64_t d_delivered_bytes = 0; ///< of the rest
    bool d_knows_delivery = false;       ///< a source on air does only under `confirmed`
    std::uint64_t d_repeats = 0;
};

/// "superframes of 651 slots (1.92 s)"
std::string superframe_length_text(const Settings& settings);

} // namespace gr::epicast
