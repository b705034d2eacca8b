// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/merge.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>
#include <set>

namespace gr::epicast
{

Result merged_result(Result whole, const std::vector<Result>& parts)
{
    RunResult& run = whole.run;
    IqResult& iq = whole.iq.value();
    iq.delivered_sha256.resize(run.nodes.size());
    std::set<NodeId> seen;
    std::set<Outcome> outcomes;
    for (const Result& part : parts) {
        if (!part.node || !part.iq || *part.node >= run.nodes.size() ||
            !seen.insert(*part.node).second)
            throw input_error("only results of different nodes of one run can be merged");
        run.nodes[*part.node] = part.run.nodes.at(0);
        iq.delivered_sha256[*part.node] = part.iq->delivered_sha256.at(0);
        for (const auto& [name, count] : part.iq->radio)
            iq.radio[name] += count;
        run.slots = std::max(run.slots, part.run.slots);
        run.jammer_cost = std::max(run.jammer_cost, part.run.jammer_cost);
        outcomes.insert(part.run.outcome);
    }
    if (seen.size() < run.nodes.size()) {
        iq.radio["nodes_missing"] = run.nodes.size() - seen.size();
        outcomes.insert(Outcome::interrupted);
    }
    for (const Outcome worse : {Outcome::success, Outcome::slot_limit,
                                Outcome::interrupted, Outcome::uninformed_halt})
        if (outcomes.count(worse) != 0)
            run.outcome = worse;
    return whole;
}

} // namespace gr::epicast
