// SPDX-License-Identifier: GPL-3.0-or-later
#include "link.h"

#include <uhd/exception.hpp>

namespace gr::epicast
{

namespace
{

using wire::Kind;

/// Long enough for an air that is merely short of processor time.
constexpr double control_timeout_s = 30;

void tell(const Socket& socket, const wire::Packet& packet)
{
    if (!socket || !socket.send(packet, seconds_from_now(control_timeout_s)))
        throw uhd::io_error("the virtual air has gone");
}

wire::Header ask(const Socket& socket, const wire::Packet& question)
{
    tell(socket, question);
    const auto answer = socket.receive(seconds_from_now(control_timeout_s));
    if (!answer)
        throw uhd::io_error("the virtual air does not answer");
    if (answer->header.kind == Kind::refused)
        throw uhd::io_error(answer->text);
    return answer->header;
}

} // namespace

std::string Link::air_name(const uhd::device_addr_t& arguments)
{
    return arguments.get("air", wire::default_air);
}

Link::Link(const uhd::device_addr_t& arguments)
    : d_control(Socket::connect(air_name(arguments))),
      d_receive(Socket::connect(air_name(arguments))),
      d_transmit(Socket::connect(air_name(arguments)))
{
    const wire::Header opened =
        ask(d_control,
            {{Kind::open_control, 0, 0, wire::version}, {}, arguments.to_string()});
    d_air_rate = opened.time;
    d_position = opened.value;
    ask(d_receive, {{Kind::open_receive, 0, 0, d_position}});
    ask(d_transmit, {{Kind::open_transmit, 0, 0, d_position}});
    d_transmit.limit_buffer();
}

wire::Time Link::to_wire(const uhd::time_spec_t& time) const
{
    return time.to_ticks(d_air_rate);
}

uhd::time_spec_t Link::from_wire(wire::Time time) const
{
    return uhd::time_spec_t::from_ticks(time, d_air_rate);
}

void Link::command(const wire::Header& header)
{
    const std::lock_guard lock(d_mutex);
    tell(d_control, {header});
}

Link::Clock Link::read_clock()
{
    const std::lock_guard lock(d_mutex);
    const wire::Header clock = ask(d_control, {{Kind::read_clock}});
    return {from_wire(clock.time), from_wire(clock.value), from_wire(clock.extra)};
}

} // namespace gr::epicast
