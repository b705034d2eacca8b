// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/result.h"

#include "phy/layout.h"

#include <gnuradio/epicast/errors.h>
#include <sodium.h>

#include <algorithm>
#include <set>

namespace gr::epicast
{

Result make_result(const Settings& settings, RunResult run)
{
    Result result{values_in_force(settings),
                  settings.level,
                  "exact",
                  settings.trial,
                  settings.seed,
                  std::move(run)};
    if (settings.level != Level::slots) {
        result.engine = settings.level == Level::air ? "usrp" : "loopback";
        result.iq.emplace().slot_seconds = Layout(settings.radio).slot_seconds();
    }
    return result;
}

Totals totals_of(const RunResult& run)
{
    Totals totals;
    long double cost = 0;
    for (const auto& node : run.nodes) {
        totals.informed += node.informed_at.has_value();
        totals.halted += node.halted_at.has_value();
        totals.confirmed += node.confirmed;
        totals.last_informed_slot = std::max(totals.last_informed_slot, node.informed_at);
        totals.max_node_cost = std::max(totals.max_node_cost, node.cost());
        cost += node.cost();
    }
    totals.mean_node_cost = cost / std::max<std::size_t>(run.nodes.size(), 1);
    return totals;
}

void merge_peaks(std::map<std::string, double>& peaks,
                 const std::map<std::string, double>& more)
{
    for (const auto& [name, value] : more) {
        double& peak = peaks.try_emplace(name, value).first->second;
        peak = std::max(peak, value);
    }
}

std::string sha256_hex(const Bytes& bytes)
{
    std::array<unsigned char, crypto_hash_sha256_BYTES> hash;
    crypto_hash_sha256(hash.data(), bytes.data(), bytes.size());
    std::array<char, 2 * sizeof hash + 1> hex;
    return sodium_bin2hex(hex.data(), hex.size(), hash.data(), hash.size());
}

Result merged_result(Result whole, const std::vector<Result>& parts)
{
    whole.node.reset();
    RunResult& run = whole.run = {whole.run.variant};
    run.nodes.resize(std::get<std::uint64_t>(value_of(whole.scenario, "network.nodes")));
    if (!whole.iq)
        throw input_error("only results of different nodes of one run can be merged");
    IqResult& iq = *whole.iq = {{}, {}, whole.iq->slot_seconds};
    iq.delivered_sha256.resize(run.nodes.size());
    iq.radios.resize(run.nodes.size());
    std::set<NodeId> seen;
    std::set<Outcome> outcomes;
    for (const Result& part : parts) {
        if (!part.node || !part.iq || *part.node >= run.nodes.size() ||
            part.run.superframe != parts[0].run.superframe ||
            !seen.insert(*part.node).second)
            throw input_error("only results of different nodes of one run can be merged");
        run.nodes[*part.node] = part.run.nodes.at(0);
        run.confirms = part.run.confirms;
        run.source = part.run.source;
        run.superframe = part.run.superframe;
        if (part.iq->message && (!iq.message || *part.node == run.source))
            iq.message = part.iq->message;
        if (part.iq->unheard)
            iq.unheard = part.iq->unheard;
        iq.delivered_sha256[*part.node] = part.iq->delivered_sha256.at(0);
        for (const auto& [name, count] : part.iq->radio)
            iq.radio[name] += count;
        merge_peaks(iq.peaks, part.iq->peaks);
        iq.radios[*part.node] = {part.iq->radio, part.iq->peaks,
                                 part.iq->radios.empty() ? RadioRecord().snr_db
                                                         : part.iq->radios[0].snr_db};
        iq.warnings.insert(iq.warnings.end(), part.iq->warnings.begin(),
                           part.iq->warnings.end());
        if (iq.fault.empty())
            iq.fault = part.iq->fault;
        run.slots = std::max(run.slots, part.run.slots);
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
