// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/status.h"

#include "text/words.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{
namespace
{

const Names<Notice> notice_names = {{"joined", Notice::joined},
                                    {"delivered", Notice::delivered},
                                    {"holds", Notice::holds},
                                    {"radio", Notice::radio},
                                    {"superframe_ended", Notice::superframe_ended},
                                    {"jam", Notice::jam},
                                    {"overflow", Notice::overflow},
                                    {"fault", Notice::fault},
                                    {"finished", Notice::finished},
                                    {"stopped", Notice::stopped},
                                    {"heard_from", Notice::heard_from},
                                    {"measured", Notice::measured},
                                    {"live_controls", Notice::live_controls}};

template <typename Enum>
Enum named_in(const Pdu& pdu, const pmt::pmt_t& key, const Names<Enum>& names)
{
    const std::string name = pdu.text(key);
    if (const auto known = names.find(name))
        return *known;
    throw input_error("`" + pmt::symbol_to_string(key) + "` cannot be " +
                      in_quotes(name));
}

Pdu about(NodeId node, const char* event)
{
    return Pdu().set_count(keys().node, node).set(keys().event, pmt::mp(event));
}

struct ReportPdu {
    NodeId node;

    std::optional<Pdu> operator()(const Sequencer::Settled& settled) const
    {
        Pdu pdu = status_pdu(settled.event);
        return settled.lost ? pdu.set(keys().lost, pmt::PMT_T) : pdu;
    }
    std::optional<Pdu> operator()(const Joined& joined) const
    {
        return status_pdu(node, Notice::joined).set_count(keys().slot, joined.slot);
    }
    std::optional<Pdu> operator()(const MessageHeld& held) const
    {
        return status_pdu(node, held.is_new ? Notice::delivered : Notice::holds)
            .set_count(keys().slot, held.elapsed)
            .set_count(keys().superframe, held.superframe)
            .set_count(keys().source, held.message.source)
            .set_count(keys().sequence, held.message.sequence)
            .set_data(held.message.bytes);
    }
    std::optional<Pdu> operator()(const HeardFrom& heard) const
    {
        return status_pdu(node, Notice::heard_from)
            .set_count(keys().sender, heard.sender);
    }
    std::optional<Pdu> operator()(const SuperframeEnded& ended) const
    {
        Pdu pdu = status_pdu(node, Notice::superframe_ended)
                      .set_count(keys().superframe, ended.superframe);
        if (!ended.sent)
            return pdu;
        if (const auto confirmed = ended.sent->confirmed)
            pdu.set(keys().confirmed, pmt::from_bool(*confirmed));
        return pdu.set_count(keys().source, node)
            .set_count(keys().sequence, ended.sent->sequence)
            .set_count(keys().attempt, ended.sent->attempt.value_or(1))
            .set_data(ended.bytes);
    }
    std::optional<Pdu> operator()(const RadioRecord& record) const
    {
        pmt::pmt_t figures = pmt::make_dict(), levels = pmt::make_dict();
        for (const auto& [name, count] : record.counts)
            figures = pmt::dict_add(figures, pmt::mp(name), pmt::from_uint64(count));
        for (const auto& [name, peak] : record.peaks)
            figures = pmt::dict_add(figures, pmt::mp(name), pmt::from_double(peak));
        for (const auto& [sender, snr_db] : record.snr_db)
            levels =
                pmt::dict_add(levels, pmt::from_uint64(sender), pmt::from_double(snr_db));
        return status_pdu(node, Notice::radio)
            .set(keys().radio, figures)
            .set(keys().snr_db, levels);
    }
    std::optional<Pdu> operator()(const NodeWarning&) const { return std::nullopt; }
};

RadioRecord radio_record_in(const Pdu& status)
{
    RadioRecord record;
    for (pmt::pmt_t rest = status.get(keys().radio); pmt::is_pair(rest);
         rest = pmt::cdr(rest)) {
        const std::string name = pmt::symbol_to_string(pmt::caar(rest));
        if (pmt::is_uint64(pmt::cdar(rest)))
            record.counts[name] = pmt::to_uint64(pmt::cdar(rest));
        else
            record.peaks[name] = pmt::to_double(pmt::cdar(rest));
    }
    for (pmt::pmt_t rest = status.get(keys().snr_db); pmt::is_pair(rest);
         rest = pmt::cdr(rest))
        record.snr_db[pmt::to_uint64(pmt::caar(rest))] = pmt::to_double(pmt::cdar(rest));
    return record;
}

SuperframeEnded superframe_ended_in(const Pdu& status)
{
    SuperframeEnded ended{status.count(keys().superframe), std::nullopt, status.bytes()};
    if (status.has(keys().attempt))
        ended.sent = {static_cast<std::uint32_t>(status.count(keys().sequence)),
                      ended.bytes.size(), status.count(keys().attempt),
                      status.has(keys().confirmed)
                          ? std::optional(status.flag(keys().confirmed))
                          : std::nullopt};
    return ended;
}

} // namespace

Pdu status_pdu(const Event& event)
{
    Pdu pdu =
        about(event.node, event_names.of(event.kind)).set_count(keys().slot, event.slot);
    if (event.is_action())
        pdu.set_count(keys().channel, event.channel);
    if (event.is_listen())
        set_heard(pdu, event.heard);
    return pdu;
}

Pdu status_pdu(NodeId node, Notice notice)
{
    return about(node, notice_names.of(notice));
}

std::optional<Pdu> status_pdu(NodeId node, const NodeReport& report)
{
    return std::visit(ReportPdu{node}, report);
}

std::optional<NodeReport> report_in(const Pdu& status)
{
    if (const auto event = event_in(status))
        return Sequencer::Settled{*event, status.flag(keys().lost)};
    const auto field = [&](const pmt::pmt_t& key) {
        return status.has(key) ? status.count(key) : 0;
    };
    switch (const Notice notice = notice_in(status)) {
    case Notice::joined:
        return Joined{status.slot()};
    case Notice::delivered:
    case Notice::holds:
        return MessageHeld{field(keys().superframe),
                           field(keys().slot),
                           {static_cast<NodeId>(field(keys().source)),
                            static_cast<std::uint32_t>(field(keys().sequence)),
                            status.bytes()},
                           notice == Notice::delivered};
    case Notice::heard_from:
        return HeardFrom{static_cast<NodeId>(status.count(keys().sender))};
    case Notice::radio:
        return radio_record_in(status);
    case Notice::superframe_ended:
        return superframe_ended_in(status);
    default:
        return std::nullopt;
    }
}

std::optional<Event> event_in(const Pdu& status)
{
    const auto kind = event_names.find(status.text(keys().event));
    if (!kind || kind == Event::Kind::jam)
        return std::nullopt;
    Event event{status.slot(), static_cast<NodeId>(status.count(keys().node)), *kind};
    if (event.is_action())
        event.channel = status.channel();
    if (event.is_listen())
        event.heard = heard_in(status);
    return event;
}

Notice notice_in(const Pdu& status)
{
    return named_in(status, keys().event, notice_names);
}

void set_heard(Pdu& pdu, Heard heard)
{
    pdu.set(keys().heard, pmt::mp(heard_names.of(heard)));
}

Heard heard_in(const Pdu& pdu) { return named_in(pdu, keys().heard, heard_names); }

pmt::pmt_t cells_to_pmt(const std::vector<Cell>& cells)
{
    pmt::pmt_t vector = pmt::make_vector(cells.size(), pmt::PMT_NIL);
    for (std::size_t k = 0; k < cells.size(); ++k)
        pmt::vector_set(vector, k,
                        pmt::make_tuple(pmt::from_uint64(cells[k].slot),
                                        pmt::from_uint64(cells[k].channel)));
    return vector;
}

std::vector<Cell> cells_from_pmt(const pmt::pmt_t& vector)
{
    try {
        std::vector<Cell> cells(pmt::length(vector));
        for (std::size_t k = 0; k < cells.size(); ++k) {
            const pmt::pmt_t cell = pmt::vector_ref(vector, k);
            cells[k] = {pmt::to_uint64(pmt::tuple_ref(cell, 0)),
                        pmt::to_uint64(pmt::tuple_ref(cell, 1))};
        }
        return cells;
    } catch (const std::logic_error&) {
        throw input_error("`jammed` must be a vector of (slot, channel) tuples");
    }
}

pmt::pmt_t names_to_pmt(const std::set<std::string>& names)
{
    pmt::pmt_t vector = pmt::make_vector(names.size(), pmt::PMT_NIL);
    std::size_t k = 0;
    for (const std::string& name : names)
        pmt::vector_set(vector, k++, pmt::mp(name));
    return vector;
}

std::set<std::string> names_from_pmt(const pmt::pmt_t& vector)
{
    std::set<std::string> names;
    for (std::size_t k = 0; pmt::is_vector(vector) && k < pmt::length(vector); ++k)
        names.insert(pmt::write_string(pmt::vector_ref(vector, k)));
    return names;
}

Pdu time_advance_pdu(const TimeAdvance& advance)
{
    const auto& listens = advance.listens;
    return Pdu()
        .set_count(keys().node, advance.node)
        .set_count(keys().until, advance.until)
        .set_count(keys().bursts, advance.bursts)
        .set(keys().listens, pmt::init_u64vector(listens.size(), listens))
        .set(keys().wake, pmt::from_bool(advance.wake));
}

TimeAdvance time_advance_in(const Pdu& pdu)
{
    const pmt::pmt_t listens = pdu.get(keys().listens);
    return {static_cast<NodeId>(pdu.count(keys().node)), pdu.count(keys().until),
            pdu.count(keys().bursts),
            pmt::length(listens) == 0 ? std::vector<Slot>()
                                      : pmt::u64vector_elements(listens),
            pdu.flag(keys().wake)};
}

} // namespace gr::epicast
