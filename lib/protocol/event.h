// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/names.h"
#include "base/types.h"

#include <functional>
#include <optional>

namespace gr::epicast
{

/// One thing that a node did or became, or one cell that the jammer jammed.
struct Event {
    enum class Kind : std::uint8_t {
        send_message,
        send_beacon,
        listen,
        informed,
        helper,
        halted,
        jam,
        confirmed
    };

    /// The slot it happened in; a change made by a step's rule carries the step's last
    /// slot, idle ones included. So `slot + 1` slots have elapsed when it takes effect.
    Slot slot = 0;
    NodeId node = 0;
    Kind kind = Kind::listen;
    Channel channel = 0;          ///< of a send, a listen or a jam
    Heard heard = Heard::silence; ///< of a listen
    /// Of a send, if the message is a long one and the node holds any of it.
    std::optional<std::uint8_t> fragment;

    static Event jam(Cell cell)
    {
        return {cell.slot, jammer_radio, Kind::jam, cell.channel};
    }
    bool is_send() const
    {
        return kind == Kind::send_message || kind == Kind::send_beacon;
    }
    bool is_listen() const { return kind == Kind::listen; }
    bool is_action() const { return is_send() || is_listen(); }
};

using EventSink = std::function<void(const Event&)>;

inline const Names<Event::Kind> event_names = {
    {"send_message", Event::Kind::send_message},
    {"send_beacon", Event::Kind::send_beacon},
    {"listen", Event::Kind::listen},
    {"informed", Event::Kind::informed},
    {"helper", Event::Kind::helper},
    {"halted", Event::Kind::halted},
    {"jam", Event::Kind::jam},
    {"confirmed", Event::Kind::confirmed}};
inline const Names<Heard> heard_names = {{"silence", Heard::silence},
                                         {"message", Heard::message},
                                         {"beacon", Heard::beacon},
                                         {"noise", Heard::noise}};

} // namespace gr::epicast
