// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/virtual_radio.h"

#include <algorithm>
#include <random>

namespace gr::epicast
{

using wire::Kind;
using wire::Time;

namespace
{

/// A host that polls the time is waiting for it, so each reading lets this much pass.
constexpr double reading_s = 0.05;
/// A time this close to the machine's is taken to have been read from it.
constexpr Time near_machine_s = 2;
constexpr std::int64_t same_frequency_hz = 10;

enum class Use : std::uint64_t { host_error = 0x55, overflows, late_bursts, pps_phase };

RandomStream stream_for(std::uint64_t seed, NodeId radio, Use use)
{
    return {seed, static_cast<std::uint64_t>(use) << 32U | radio};
}

Time within(double limit, RandomStream random)
{
    return std::llround(limit * std::uniform_real_distribution(-1.0, 1.0)(random));
}

/// The packets that a socket holds count towards a queue's depth.
std::size_t capacity_of(std::size_t frames)
{
    return (std::max(frames, 2 * Socket::packets_held) - Socket::packets_held) *
           wire::packet_samples;
}

float amplitude(std::int64_t hundredths_of_db, double nominal_db)
{
    return std::sqrt(from_db(hundredths_of_db / 100.0 - nominal_db));
}

} // namespace

VirtualRadio::VirtualRadio(Shared& shared,
                           NodeId id,
                           const RadioArguments& arguments,
                           Socket control,
                           RadioCounts& counts)
    : d_shared(shared), d_id(id), d_send_capacity(capacity_of(arguments.send_frames)),
      d_receive_capacity(capacity_of(arguments.receive_frames)),
      d_has_pps(arguments.has_pps),
      d_own_pps_phase(shared.clock.rate() / 2 +
                      within(0.49 * shared.clock.rate(),
                             stream_for(shared.seed, id, Use::pps_phase))),
      d_host_error(within(arguments.host_error_s * shared.clock.rate(),
                          stream_for(shared.seed, id, Use::host_error))),
      d_control(std::move(control)), d_time(shared.clock.rate(), now(), d_own_pps_phase),
      d_received(shared.clock.rate(),
                 d_receive_capacity,
                 arguments,
                 stream_for(shared.seed, id, Use::overflows),
                 counts),
      d_sending(shared.clock.rate(),
                arguments,
                stream_for(shared.seed, id, Use::late_bursts),
                counts)
{
    counts.receive_queue_samples = arguments.receive_frames * wire::packet_samples;
    allow(now());
}

void VirtualRadio::attach(Kind port, Socket socket)
{
    if (port == Kind::open_receive)
        socket.limit_buffer();
    (port == Kind::open_receive ? d_receive_port : d_transmit_port) = std::move(socket);
}

void VirtualRadio::watch(std::vector<pollfd>& descriptors) const
{
    const short room = d_received.empty() ? 0 : POLLOUT;
    descriptors.push_back({d_control.descriptor(), POLLIN, 0});
    descriptors.push_back({d_receive_port.descriptor(), short(POLLIN | room), 0});
    if (has_room())
        descriptors.push_back({d_transmit_port.descriptor(), POLLIN, 0});
}

void VirtualRadio::serve()
{
    while (const auto command = d_control.receive())
        execute(command->header);
    // Bursts are taken after the answer that follows them, so that none is overtaken.
    std::optional<wire::Header> ready;
    while (const auto answer = d_receive_port.receive())
        ready = answer->header;
    take_bursts();
    if (ready)
        take_ready(*ready);
    while (!d_received.empty() && d_receive_port.send(d_received.front()))
        d_received.pop();
}

void VirtualRadio::execute(const wire::Header& command)
{
    if (d_follows_outside_pps)
        d_time.move_pps(now(), outside_pps_phase());
    switch (command.kind) {
    case Kind::read_clock:
        d_control.send({{Kind::clock, 0, d_time.now(now()), d_time.last_pps(now()),
                         d_shared.clock.now()}});
        if (!d_received.streaming())
            allow(now() + std::llround(reading_s * d_shared.clock.rate()));
        break;
    case Kind::set_time_now:
    case Kind::set_time_pps:
        set_time(command);
        break;
    case Kind::select_pps:
        d_follows_outside_pps = command.value != 0 && d_has_pps;
        d_time.select_pps(now(), command.value == 0 ? std::optional(d_own_pps_phase)
                                 : d_has_pps        ? std::optional(outside_pps_phase())
                                                    : std::nullopt);
        break;
    case Kind::set_receiver:
        d_rx = {command.time, command.value,
                amplitude(command.extra, d_shared.rx_gain_db)};
        break;
    case Kind::set_transmitter:
        d_tx = {command.time, command.value,
                amplitude(command.extra, d_shared.tx_gain_db)};
        break;
    case Kind::set_receive_filter:
    case Kind::set_transmit_filter: {
        const auto rate = static_cast<double>(d_shared.clock.rate());
        (command.kind == Kind::set_receive_filter ? d_rx : d_tx)
            .filter.set_passband(command.time / rate, command.value / rate);
        break;
    }
    case Kind::start_stream:
        start_stream(command);
        break;
    case Kind::stop_stream:
        d_received.stop();
        allow(std::nullopt);
        break;
    default:
        break;
    }
}

/// Hosts read the machine's clock, which an air that waits or runs slowly does not keep
/// to. There such a reading stands for the air's time, as a host on that air would see
/// it.
void VirtualRadio::set_time(const wire::Header& command)
{
    const AirClock& clock = d_shared.clock;
    const bool from_machine = !clock.is_real() && std::abs(command.time - command.value) <
                                                      near_machine_s * clock.rate();
    if (command.kind == Kind::set_time_pps) {
        const bool from_gps = command.extra != 0;
        const Time next_second = (clock.now() / clock.rate() + 1) * clock.rate();
        d_time.set_next_pps(now(),
                            from_machine && !from_gps ? next_second : command.time);
    } else if (from_machine) {
        d_time.set_now(now(), clock.now() + d_host_error);
    } else {
        const Time since_asked = clock.is_real() ? clock.now() - command.value : 0;
        d_time.set_now(now(), command.time + since_asked);
    }
}

void VirtualRadio::start_stream(const wire::Header& command)
{
    const Time at =
        command.has(wire::timed) ? d_time.to_air(command.time) : d_time.settled(now());
    if (at < now())
        return d_received.report({Kind::late_command});
    d_received.start(at, command.value);
    allow(now() + step());
}

bool VirtualRadio::has_room() const { return d_sending.waiting(now()) < d_send_capacity; }

Time VirtualRadio::step() const
{
    return std::min<Time>(d_shared.clock.step(),
                          0.4 * std::min(d_send_capacity, d_receive_capacity));
}

Time VirtualRadio::lead() const
{
    const AirClock& clock = d_shared.clock;
    return std::llround(
        d_shared.channel_model.reference_lead(d_id, clock.now() - clock.origin()));
}

Time VirtualRadio::outside_pps_phase() const
{
    const Time rate = d_shared.clock.rate();
    return (lead() % rate + rate) % rate;
}

Time VirtualRadio::max_delay() const
{
    return d_shared.channel_model.max_delay(now() + d_shared.clock.rate() -
                                            d_shared.clock.origin());
}

void VirtualRadio::take_bursts()
{
    while (has_room()) {
        auto packet = d_transmit_port.receive();
        if (!packet)
            return;
        packet->header.time = d_time.to_air(packet->header.time);
        if (d_sending.is_between_bursts() && packet->header.has(wire::timed) &&
            !packet->samples.empty())
            d_shared.timing.add(d_shared.channel_model, d_id,
                                packet->header.time - d_shared.clock.origin());
        d_tx.filter.apply(packet->samples);
        d_sending.add(std::move(*packet), d_tx.gain, now(), now() + max_delay());
    }
}

void VirtualRadio::take_ready(const wire::Header& ready)
{
    if (!d_received.streaming())
        return;
    if (ready.has(wire::still_sending) && has_room())
        d_received.report({Kind::mark, 0, now()});
    else
        allow(ready.time + step());
}

void VirtualRadio::allow(std::optional<Time> until)
{
    d_allowed = until ? std::optional(*until - lead()) : std::nullopt;
    renew_patience();
}

void VirtualRadio::renew_patience()
{
    d_patient_until = seconds_from_now(d_shared.clock.pacing().patience_s);
}

std::optional<Time> VirtualRadio::allowance() const
{
    const bool given_up =
        d_allowed <= d_shared.clock.now() && Wall::now() > d_patient_until;
    return given_up ? std::nullopt : d_allowed;
}

void VirtualRadio::add_bursts(const VirtualRadio& listener,
                              std::vector<Burst>& bursts) const
{
    if (d_tx.rate != d_shared.clock.rate() || listener.d_rx.rate != d_tx.rate ||
        std::abs(listener.d_rx.hz - d_tx.hz) > same_frequency_hz)
        return;
    const Time audible_until = now() + max_delay();
    for (const auto& piece : d_sending.pieces())
        if (piece.start <= audible_until)
            bursts.push_back({d_id, piece.start - d_shared.clock.origin(),
                              piece.samples.data(), piece.samples.size()});
}

void VirtualRadio::sample(const std::vector<Burst>& bursts,
                          Time first,
                          wire::Packet& packet)
{
    const AirClock& clock = d_shared.clock;
    auto& samples = packet.samples;
    packet.header.time = d_time.now(first);
    d_shared.channel_model.render(d_id, bursts, first - clock.origin(), samples.data(),
                                  samples.size());
    d_rx.filter.apply(samples);
    if (d_rx.gain != 1)
        for (gr_complex& sample : samples)
            sample = {std::clamp(d_rx.gain * sample.real(), -1.0F, 1.0F),
                      std::clamp(d_rx.gain * sample.imag(), -1.0F, 1.0F)};
}

void VirtualRadio::receive(const std::vector<Burst>& bursts)
{
    const bool was_streaming = d_received.streaming();
    d_received.advance(
        now(), [&](Time first, wire::Packet& packet) { sample(bursts, first, packet); });
    if (was_streaming && !d_received.streaming())
        allow(std::nullopt);
}

void VirtualRadio::finish_step()
{
    // As on hardware, reports that the host does not collect are lost.
    for (wire::Header report : d_sending.advance(now(), now() - max_delay())) {
        report.time += d_time.now(now()) - now();
        d_transmit_port.send({report});
    }
    if (d_allowed >= d_shared.clock.now())
        renew_patience();
    if (d_received.streaming() && !d_shared.clock.pacing().strict)
        d_received.report({Kind::mark, 0, now()});
}

} // namespace gr::epicast
