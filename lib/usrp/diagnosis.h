// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "adversary/schedule.h"
#include "results/result.h"

#include <map>

namespace gr::epicast
{

std::string late_burst_advice(std::uint64_t bursts, const Settings& settings);

/// Reads from one node's counts what is wrong with its host, its radio or the set-up.
class Diagnosis
{
public:
    /// `settings` must outlive it.
    explicit Diagnosis(const Settings& settings);

    /// The warnings that have become due: each once, and totals again at the end.
    std::vector<std::string> during_run(const Result& so_far);
    /// For each superframe of a series, as it ends.
    std::vector<std::string> after_superframe(const Result& result);
    std::vector<std::string> at_end(const Result& result);

private:
    std::vector<std::string> examine(const Result& result, bool has_ended, bool is_last);
    void enter_superframe(std::uint64_t index);
    /// Empty unless the node has heard enough to tell.
    std::string
    reception_fault(const NodeResult& node, std::uint64_t lost, bool has_ended) const;

    const Settings& d_settings;
    Plan d_plan;
    std::shared_ptr<const Schedule> d_jammer;
    /// The radio's counts in earlier superframes.
    std::map<std::string, std::uint64_t> d_earlier;
    double d_seconds_inside_guard;
    Slot d_examined_until = 0;
    /// The counts when the scenario's jammer was last at work, which explains any noise.
    NodeResult d_while_jammed;
    std::uint64_t d_lost_while_jammed = 0;
    std::map<std::string, std::string> d_said; ///< by topic
};

} // namespace gr::epicast
