// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/status.h"

#include "results/event_names.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

namespace gr::epicast
{
namespace
{

constexpr std::array notice_names = {"joined", "delivered", "overflow",
                                     "fault",  "finished",  "stopped"};

template <typename Enum, typename Names>
Enum named_in(const Pdu& pdu, const pmt::pmt_t& key, const Names& names)
{
    const std::string name = pdu.text(key);
    if (const auto known = enumerator_named<Enum>(names, name))
        return *known;
    throw input_error("`" + pmt::symbol_to_string(key) + "` cannot be " +
                      in_quotes(name));
}

Pdu about(NodeId node, const char* event)
{
    return Pdu().set_count(keys().node, node).set(keys().event, pmt::mp(event));
}

} // namespace

Pdu status_pdu(const Event& event)
{
    Pdu pdu = about(event.node, name_of(event.kind)).set_count(keys().slot, event.slot);
    if (event.kind <= Event::Kind::listen)
        pdu.set_count(keys().channel, event.channel);
    if (event.kind == Event::Kind::listen)
        set_heard(pdu, event.heard);
    return pdu;
}

Pdu status_pdu(NodeId node, Notice notice)
{
    return about(node, notice_names.at(static_cast<std::size_t>(notice)));
}

std::optional<Event> event_in(const Pdu& status)
{
    const auto kind =
        enumerator_named<Event::Kind>(kind_names, status.text(keys().event));
    if (!kind)
        return std::nullopt;
    Event event{status.slot(), static_cast<NodeId>(status.count(keys().node)), *kind};
    if (event.kind <= Event::Kind::listen)
        event.channel = status.channel();
    if (event.kind == Event::Kind::listen)
        event.heard = heard_in(status);
    return event;
}

Notice notice_in(const Pdu& status)
{
    return named_in<Notice>(status, keys().event, notice_names);
}

void set_heard(Pdu& pdu, Heard heard) { pdu.set(keys().heard, pmt::mp(name_of(heard))); }

Heard heard_in(const Pdu& pdu) { return named_in<Heard>(pdu, keys().heard, heard_names); }

Pdu declaration_pdu(const Declaration& declaration)
{
    const auto& listens = declaration.listens;
    return Pdu()
        .set_count(keys().node, declaration.node)
        .set_count(keys().until, declaration.until)
        .set_count(keys().bursts, declaration.bursts)
        .set(keys().listens, pmt::init_u64vector(listens.size(), listens))
        .set(keys().wake, pmt::from_bool(declaration.wake));
}

Declaration declaration_in(const Pdu& pdu)
{
    const pmt::pmt_t listens = pdu.get(keys().listens);
    return {static_cast<NodeId>(pdu.count(keys().node)), pdu.count(keys().until),
            pdu.count(keys().bursts),
            pmt::length(listens) == 0 ? std::vector<Slot>()
                                      : pmt::u64vector_elements(listens),
            pdu.flag(keys().wake)};
}

} // namespace gr::epicast
