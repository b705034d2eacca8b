// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/virtual_air.h"

#include "scenario/parts.h"
#include "text/words.h"

#include <gnuradio/epicast/errors.h>

#include <algorithm>

namespace gr::epicast
{

using wire::Kind;
using wire::Time;

namespace
{

constexpr double own_leak_db = 20;
constexpr double longest_step_s = 0.04;
constexpr std::size_t longest_name = 64;

/// A host hears of a slot up to a step late, and must answer within the lookahead. Half
/// of that leaves a step to spare.
Time paced_step(const Layout& layout, Slot lookahead)
{
    const double wanted = std::max(0.25, lookahead / 2.0) * layout.slot_samples();
    return std::llround(std::min(wanted, longest_step_s * layout.sample_rate()));
}

VirtualRadio::Shared make_shared_state(Settings settings, const Pacing& pacing)
{
    const Layout layout = layout_of(settings);
    settings.channel.leak_db = settings.channel.leak_db.value_or(own_leak_db);
    if (settings.usrp.clock_source != ClockSource::internal)
        settings.channel.oscillator_ppm = settings.channel.wander_ppm = 0;
    // The jammer's samples get the same gain as anyone's.
    settings.radio.jam.power_db = jammer_level_at_equal_gain_db(settings);
    return {channel_model_of(settings),
            AirClock(pacing, layout.sample_rate(),
                     paced_step(layout, settings.protocol.lookahead)),
            TimingProbe(layout),
            settings.seed,
            settings.usrp.rx_gain_db,
            settings.usrp.tx_gain_db};
}

Socket listen_as(const std::string& name)
{
    const auto fit = [](unsigned char c) {
        return std::isalnum(c) || c == '-' || c == '_';
    };
    if (name.empty() || name.size() > longest_name ||
        !std::all_of(name.begin(), name.end(), fit))
        throw input_error("an air's name is 1 to 64 letters, digits, - and _, not " +
                          in_quotes(name));
    Socket listener = Socket::listen(name);
    if (!listener)
        throw device_error("an air named " + in_quotes(name) + " is running already");
    return listener;
}

} // namespace

VirtualAir::VirtualAir(const Settings& settings,
                       const std::string& name,
                       const Pacing& pacing)
    : d_name(name), d_shared(make_shared_state(settings, pacing)),
      d_listener(listen_as(name)), d_counts(settings.protocol.nodes + 1),
      d_radios(d_counts.size())
{
    if (pacing.radios > d_radios.size())
        throw input_error("the air has room for " + std::to_string(d_radios.size()) +
                          " radios, so it cannot wait for more");
}

std::string VirtualAir::device_arguments() const
{
    return std::string("type=") + wire::device_type +
           (d_name == wire::default_air ? "" : ",air=" + d_name);
}

std::string VirtualAir::serial(std::size_t position) const
{
    return position + 1 == d_radios.size() ? "jammer" : std::to_string(position);
}

std::uint64_t VirtualAir::epoch() const
{
    return d_shared.clock.origin() / d_shared.clock.rate();
}

double VirtualAir::elapsed_seconds() const
{
    const AirClock& clock = d_shared.clock;
    return static_cast<double>(clock.now() - clock.origin()) / clock.rate();
}

void VirtualAir::run_for(double seconds)
{
    const auto end = seconds_from_now(seconds);
    while (Wall::now() < end) {
        serve();
        const auto time = next_time();
        if (time && d_shared.clock.due(*time) <= Wall::now())
            advance(*time);
        else
            wait(time ? std::min(end, d_shared.clock.due(*time)) : end);
    }
}

void VirtualAir::do_without(std::size_t position)
{
    if (d_accounted_for.insert(position).second &&
        d_accounted_for.size() == d_shared.clock.pacing().radios)
        d_shared.clock.release();
}

void VirtualAir::serve()
{
    for (auto& radio : d_radios) {
        if (radio && radio->host_has_gone())
            radio.reset();
        if (radio)
            radio->serve();
    }
    while (Socket caller = d_listener.accept())
        d_callers.push_back(std::move(caller));
    for (Socket& caller : std::exchange(d_callers, {})) {
        if (const auto request = caller.receive())
            greet(std::move(caller), *request);
        else if (!caller.peer_has_gone())
            d_callers.push_back(std::move(caller));
    }
}

std::size_t VirtualAir::free_position(const std::string& wanted) const
{
    for (std::size_t position = 0; position < d_radios.size(); ++position) {
        const bool free = !d_radios[position];
        if (wanted == serial(position) && !free)
            throw input_error("the virtual USRP with serial " + wanted + " is in use");
        if (wanted == serial(position) || (wanted.empty() && free))
            return position;
    }
    throw input_error("the air has no free radio with serial " + in_quotes(wanted) +
                      "; its serials are 0 to " + serial(d_radios.size() - 2) +
                      " and jammer");
}

void VirtualAir::greet(Socket socket, const wire::Packet& request)
{
    const auto opened = [&](std::int64_t position) {
        socket.send({{Kind::opened, 0, d_shared.clock.rate(), position}});
    };
    const wire::Header& header = request.header;
    if (header.kind != Kind::open_control) {
        const auto position = static_cast<std::size_t>(header.value);
        if (position < d_radios.size() && d_radios[position]) {
            opened(header.value);
            d_radios[position]->attach(header.kind, std::move(socket));
        }
        return;
    }
    try {
        if (header.value != wire::version)
            throw input_error("the virtual USRP and its air are of different releases");
        const RadioArguments arguments = parse_radio_arguments(request.text);
        const std::size_t position = free_position(arguments.serial);
        const NodeId id = position + 1 == d_radios.size() ? jammer_radio : position;
        opened(position);
        d_radios[position] = std::make_unique<VirtualRadio>(
            d_shared, id, arguments, std::move(socket), d_counts[position]);
        do_without(position);
    } catch (const input_error& error) {
        socket.send({{Kind::refused}, {}, error.what()});
    }
}

std::optional<Time> VirtualAir::next_time() const
{
    const AirClock& clock = d_shared.clock;
    if (d_accounted_for.size() < clock.pacing().radios)
        return {};
    Time time = clock.now() + clock.step();
    bool limited = clock.pacing().speed.has_value();
    for (const auto& radio : d_radios) {
        const auto allowance = radio ? radio->allowance() : std::nullopt;
        if (allowance && !clock.pacing().strict) {
            time = std::min(time, *allowance);
            limited = true;
        }
    }
    return limited && time > clock.now() ? std::optional(time) : std::nullopt;
}

void VirtualAir::advance(Time time)
{
    d_shared.clock.move_to(time);
    for (const auto& listener : d_radios) {
        if (!listener)
            continue;
        std::vector<Burst> bursts;
        for (const auto& sender : d_radios)
            if (sender)
                sender->add_bursts(*listener, bursts);
        listener->receive(bursts);
    }
    for (const auto& radio : d_radios)
        if (radio)
            radio->finish_step();
}

void VirtualAir::wait(Wall::time_point deadline) const
{
    std::vector<pollfd> descriptors{{d_listener.descriptor(), POLLIN, 0}};
    for (const Socket& caller : d_callers)
        descriptors.push_back({caller.descriptor(), POLLIN, 0});
    for (const auto& radio : d_radios)
        if (radio)
            radio->watch(descriptors);
    const timespec left = time_until(deadline);
    ppoll(descriptors.data(), descriptors.size(), &left, nullptr);
}

} // namespace gr::epicast
