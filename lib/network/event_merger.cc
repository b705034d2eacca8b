// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/event_merger.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>

namespace gr::epicast
{

EventMerger::EventMerger(const Settings& settings,
                         const Plan& plan,
                         std::optional<NodeId> only)
    : d_blank(make_result(settings)), d_builder(plan, only),
      d_reached(only ? 1 : settings.protocol.nodes)
{
    const NodeId source = plan.source();
    if (plan.traits().confirms && settings.radio.frame_version > 1 &&
        only.value_or(source) == source)
        d_unheard.emplace(plan);
    d_blank.node = only;
    d_blank.iq->delivered_sha256.resize(d_reached.size());
    radio_count("listens_lost") = 0;
    // One node cannot know what it should have heard.
    if (!only)
        for (const char* name :
             {"captures", "frames_lost", "false_alarms", "jamming_missed"})
            radio_count(name) = 0;
    if (settings.level == Level::air)
        for (const char* name : {"late_bursts", "underflows", "overflows"})
            radio_count(name) = 0;
}

void EventMerger::record(const Event& event, bool lost)
{
    const std::size_t position = position_of(event.node);
    if (complete())
        return;
    d_waiting[event.slot].push_back({event, lost});
    reach(position, event.slot);
}

void EventMerger::record_delivery(NodeId node, const Bytes& message)
{
    d_blank.iq->delivered_sha256[position_of(node)] = sha256_hex(message);
}

void EventMerger::record_jamming(const std::vector<Cell>& cells)
{
    if (cells.empty() || complete())
        return;
    for (const Cell& cell : cells)
        if (cell.slot >= d_jamming_known_until)
            d_waiting[cell.slot].push_back({Event::jam(cell), false});
    d_jamming_known_until = std::max(d_jamming_known_until, cells.back().slot + 1);
}

void EventMerger::record_finish(NodeId node) { reach(position_of(node), never); }

void EventMerger::record_sender(NodeId listener, NodeId sender)
{
    if (d_unheard)
        d_unheard->note_sender(listener, sender);
}

Result EventMerger::result() const
{
    Result result = d_blank;
    result.run = run();
    if (d_unheard)
        result.iq->unheard = d_unheard->nodes();
    // A node may have run on, and learned the message, past the slot that all reached.
    for (std::size_t i = 0; i < result.run.nodes.size(); ++i)
        if (!result.run.nodes[i].informed_at)
            result.iq->delivered_sha256[i].reset();
    return result;
}

std::size_t EventMerger::position_of(NodeId node) const
{
    const std::size_t position = node - d_blank.node.value_or(0);
    if (position >= d_reached.size())
        throw input_error("node " + std::to_string(node) + " is not one that it watches");
    return position;
}

void EventMerger::reach(std::size_t position, Slot slot)
{
    d_reached[position] = slot;
    d_settled = *std::min_element(d_reached.begin(), d_reached.end());
    while (!d_waiting.empty() &&
           d_waiting.begin()->first < std::min(d_settled, d_builder.end())) {
        Entries entries = std::move(d_waiting.extract(d_waiting.begin()).mapped());
        settle(entries);
    }
}

void EventMerger::settle(Entries& slot)
{
    std::stable_sort(slot.begin(), slot.end(), [](const Entry& a, const Entry& b) {
        return std::pair(a.event.node != jammer_radio, a.event.node) <
               std::pair(b.event.node != jammer_radio, b.event.node);
    });
    for (const auto& [event, lost] : slot) {
        d_builder.record(event);
        if (d_unheard)
            d_unheard->note(event);
        if (lost)
            ++radio_count("listens_lost");
        else if (event.is_listen() && !d_blank.node)
            compare_with_model(event, slot);
        for (const EventSink& sink : d_sinks)
            sink(event);
    }
}

void EventMerger::compare_with_model(const Event& listen, const Entries& slot)
{
    unsigned senders = 0;
    bool jammed = false;
    for (const Entry& entry : slot) {
        if (entry.event.channel == listen.channel) {
            senders += entry.event.is_send();
            jammed = jammed || entry.event.kind == Event::Kind::jam;
        }
    }
    const bool framed = is_frame(listen.heard);
    const bool silent = listen.heard == Heard::silence;

    if (framed && (jammed || senders > 1))
        ++radio_count("captures");
    else if (jammed && silent)
        ++radio_count("jamming_missed");
    else if (!jammed && senders == 0 && !silent)
        ++radio_count("false_alarms");
    else if (!jammed && senders > 0 && (senders == 1 ? !framed : silent))
        ++radio_count("frames_lost");
}

} // namespace gr::epicast
