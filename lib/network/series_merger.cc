// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/series_merger.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>

namespace gr::epicast
{

SeriesMerger::SeriesMerger(const Settings& settings, std::optional<NodeId> only)
    : d_settings(&settings), d_plan(settings.protocol), d_only(only)
{
    superframe(0);
}

void SeriesMerger::add_sink(const EventSink& sink)
{
    d_sinks.push_back(sink);
    for (auto& [index, each] : d_superframes)
        each.merger.add_sink(sink);
}

SeriesMerger::Superframe& SeriesMerger::superframe(std::uint64_t index)
{
    auto found = d_superframes.find(index);
    if (found == d_superframes.end()) {
        found =
            d_superframes
                .emplace(index,
                         Superframe{{*d_settings, d_plan.for_superframe(index), d_only}})
                .first;
        for (const EventSink& sink : d_sinks)
            found->second.merger.add_sink(sink);
    }
    return found->second;
}

void SeriesMerger::record(NodeId node, const NodeReport& report)
{
    if (node >= d_plan.nodes() || d_only.value_or(node) != node)
        throw input_error("node " + std::to_string(node) + " is not one that it watches");
    const Superframes& superframes = d_plan.settings().superframes;
    if (const auto* joined = std::get_if<Joined>(&report)) {
        d_node_at[node] = superframes.index_at(joined->slot);
        return join(joined->slot);
    }
    std::uint64_t& index = d_node_at[node];
    if (index < d_next)
        return;
    Superframe& under_way = superframe(index);
    EventMerger& merger = under_way.merger;
    under_way.has_begun =
        under_way.has_begun || !std::holds_alternative<RadioRecord>(report);
    if (const auto* settled = std::get_if<Sequencer::Settled>(&report)) {
        merger.record(settled->event, settled->lost);
    } else if (const auto* held = std::get_if<MessageHeld>(&report)) {
        const Message& message = held->message;
        merger.record_delivery(node, message.bytes);
        if (!merger.iq().message && !message.bytes.empty())
            merger.iq().message = {message.sequence, message.bytes.size()};
    } else if (const auto* heard = std::get_if<HeardFrom>(&report)) {
        merger.record_sender(node, heard->sender);
    } else if (const auto* radio = std::get_if<RadioRecord>(&report)) {
        for (const auto& [name, count] : radio->counts)
            merger.radio_count(name) += count;
        merge_peaks(merger.iq().peaks, radio->peaks);
        merger.iq().radios.resize(d_only ? 1 : d_plan.nodes());
        merger.iq().radios[d_only ? 0 : node].snr_db = radio->snr_db;
    } else if (const auto* ended = std::get_if<SuperframeEnded>(&report)) {
        if (ended->sent)
            merger.iq().message = ended->sent;
        merger.record_finish(node);
        ++under_way.ended;
        ++index;
    }
}

void SeriesMerger::join(Slot slot)
{
    const Superframes& superframes = d_plan.settings().superframes;
    if (const std::uint64_t index = superframes.index_at(slot);
        index > d_next && d_only && superframes.has(index)) {
        d_superframes.clear();
        d_next = index;
    }
    if (slot > d_plan.first_slot())
        radio_count("slots_before_joining") += slot;
}

void SeriesMerger::record_jamming(const std::vector<Cell>& cells)
{
    const Superframes& superframes = d_plan.settings().superframes;
    for (auto first = cells.begin(); first != cells.end();) {
        const std::uint64_t index = superframes.index_at(first->slot);
        const auto last = std::find_if(first, cells.end(), [&](const Cell& cell) {
            return superframes.index_at(cell.slot) != index;
        });
        if (index >= d_next && superframes.has(index))
            superframe(index).merger.record_jamming({first, last});
        first = last;
    }
}

/// In a series it waits for every node, since the source's verdict on its message comes
/// last.
bool SeriesMerger::is_over(const Superframe& superframe) const
{
    if (!d_plan.settings().superframes.is_series())
        return superframe.merger.complete();
    return superframe.ended >= (d_only ? 1 : d_plan.nodes());
}

std::vector<Result> SeriesMerger::take_results()
{
    std::vector<Result> results;
    const MessageSettings& messages = d_settings->message;
    while (!d_is_complete && is_over(superframe(d_next))) {
        results.push_back(result_of(superframe(d_next)));
        d_superframes.erase(d_superframes.begin(), d_superframes.find(d_next));
        ++d_next;
        const auto& message = results.back().iq.value().message;
        d_messages_settled += message && message->is_settled() ? 1 : 0;
        const bool list_is_sent = messages.ends_with_list && !d_only &&
                                  d_messages_settled >= messages.list->size();
        d_is_complete = list_is_sent || !d_plan.settings().superframes.has(d_next);
    }
    return results;
}

bool SeriesMerger::has_open_result() const
{
    const auto next = d_superframes.find(d_next);
    return !d_is_complete && (next == d_superframes.begin() ||
                              (next != d_superframes.end() && next->second.has_begun));
}

const SeriesMerger::Superframe& SeriesMerger::shown() const
{
    return has_open_result() ? d_superframes.at(d_next) : d_superframes.begin()->second;
}

Result SeriesMerger::result_of(const Superframe& superframe) const
{
    Result result = superframe.merger.result();
    IqResult& iq = result.iq.value();
    iq.jammer_cost_measured = d_remarks.jammer_cost_measured;
    iq.live_controls = d_remarks.live_controls;
    iq.warnings = d_remarks.warnings;
    iq.fault = d_remarks.fault;
    return result;
}

Slot SeriesMerger::end() const
{
    return d_plan.settings().superframes.is_series() && !d_is_complete
               ? never
               : shown().merger.end();
}

} // namespace gr::epicast
