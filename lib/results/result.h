// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/values.h"
#include "sim/result.h"

#include <map>

namespace gr::epicast
{

/// The message that a superframe carried.
struct MessageRecord {
    std::uint32_t sequence = 0;
    std::uint64_t bytes = 0;
    // Only its source knows these.
    std::optional<std::uint64_t> attempt; ///< from 1
    std::optional<bool> confirmed;        ///< under `confirmed`

    /// Its source has done with it.
    bool is_settled() const { return attempt && confirmed.value_or(true); }
};

/// What one radio of a run on air did and measured.
struct RadioRecord {
    std::map<std::string, std::uint64_t> counts;
    std::map<std::string, double> peaks;
    /// By sender: the mean Es/N0 of the frames that it decoded.
    std::map<NodeId, double> snr_db;
};

/// What only a run on IQ samples has.
struct IqResult {
    /// One for each entry of the run's nodes: sha256_hex() of the bytes it holds.
    std::vector<std::optional<std::string>> delivered_sha256;
    /// Where the radio departed from the slot model, by name: "captures", "overflows"...
    std::map<std::string, std::uint64_t> radio;
    double slot_seconds = 0;
    /// Some of the jammed cells were found in samples, and not taken from a schedule.
    bool jammer_cost_measured = false;
    /// The settings that were changed from the scenario's for some part of the run.
    std::set<std::string> live_controls;
    /// For `confirmed`: the nodes of which the source decoded no frame. Unset if it
    /// listened too little for that to mean anything.
    std::optional<std::vector<NodeId>> unheard;
    /// The figures of `radio` that are no counts: of several radios', the greatest.
    std::map<std::string, double> peaks;
    /// On air: one for each entry of the run's nodes. A lone node's has only `snr_db`.
    std::vector<RadioRecord> radios;
    /// In a series. Unset if the source had nothing to say, or no node here heard it.
    std::optional<MessageRecord> message;
    /// What is amiss in a flowgraph's wiring.
    std::vector<std::string> warnings;
    /// Why the run was cut short; empty if it was not.
    std::string fault;
};

/// A run as it is reported and stored.
struct Result {
    Values scenario;
    Level level = Level::slots;
    /// One of `sim`, "loopback" or "usrp".
    std::string engine;
    std::uint64_t trial = 0;
    std::uint64_t seed = 0;
    RunResult run;
    /// Set if this is one node's view on air; `run.nodes` then holds that node alone.
    std::optional<NodeId> node;
    std::optional<IqResult> iq;
};

/// The result of `run` under `settings`, as given by for_trial() or resolve_settings().
/// The engine follows from the level. On IQ, `iq` is there, with its slot_seconds; the
/// caller adds the hashes and the counts.
Result make_result(const Settings& settings, RunResult run = {});

/// What a jammer on a USRP did.
struct JamReport {
    Outcome outcome =
        Outcome::interrupted; ///< `success` if she played her whole schedule
    std::uint64_t cost = 0;   ///< of the bursts handed to the radio, late ones included
    std::uint64_t late_bursts = 0;
    std::optional<std::uint64_t> superframe; ///< a series has a report for each
    RadioRecord radio;                       ///< with network time
};

/// The figures that sum up the nodes.
struct Totals {
    std::uint64_t informed = 0;
    std::uint64_t halted = 0;
    std::uint64_t confirmed = 0;
    std::optional<Slot> last_informed_slot;
    std::uint64_t max_node_cost = 0;
    double mean_node_cost = 0;
};

Totals totals_of(const RunResult& run);

/// Keeps the greater of each.
void merge_peaks(std::map<std::string, double>& peaks,
                 const std::map<std::string, double>& more);

std::string sha256_hex(const Bytes& bytes);

/// The network's result from those that the nodes of one run on air wrote. `whole` gives
/// the scenario, the variant and the slot's length. A node with no result counts as
/// interrupted, and under `nodes_missing`. Throws input_error for a result that is not
/// one node's, or for two of the same node.
Result merged_result(Result whole, const std::vector<Result>& parts);

} // namespace gr::epicast
