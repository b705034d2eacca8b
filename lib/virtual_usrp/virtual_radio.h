// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/channel_model.h"
#include "virtual_usrp/air_clock.h"
#include "virtual_usrp/analog_filter.h"
#include "virtual_usrp/receive_queue.h"
#include "virtual_usrp/timekeeper.h"
#include "virtual_usrp/timing_probe.h"
#include "virtual_usrp/transmit_queue.h"

#include <poll.h>

namespace gr::epicast
{

/// The hardware of one virtual USRP: it obeys its host, and meets the others in the air.
class VirtualRadio
{
public:
    /// What all the radios of an air share.
    struct Shared {
        ChannelModel channel_model;
        AirClock clock;
        TimingProbe timing;
        std::uint64_t seed = 0;
        /// The gains at which the channel's levels hold.
        double rx_gain_db = 0;
        double tx_gain_db = 0;
    };

    VirtualRadio(Shared& shared,
                 NodeId id,
                 const RadioArguments& arguments,
                 Socket control,
                 RadioCounts& counts);

    void attach(wire::Kind port, Socket socket);
    bool host_has_gone() const { return d_control.peer_has_gone(); }
    /// Adds the descriptors that it is waiting on.
    void watch(std::vector<pollfd>& descriptors) const;
    /// Does what the host has asked, and hands over what waits for it. Never blocks.
    void serve();

    /// How far a waiting clock may go; nothing if this radio does not hold it back.
    std::optional<wire::Time> allowance() const;

    /// Adds what it is sending that `listener` is tuned to hear.
    void add_bursts(const VirtualRadio& listener, std::vector<Burst>& bursts) const;
    /// Once the clock has moved, every radio receives, and then every radio finishes.
    void receive(const std::vector<Burst>& bursts);
    void finish_step();

private:
    struct Tuning {
        wire::Time rate = 0;
        std::int64_t hz = 0;
        float gain = 1;
        AnalogFilter filter;
    };

    void execute(const wire::Header& command);
    void set_time(const wire::Header& command);
    void start_stream(const wire::Header& command);
    void take_bursts();
    void take_ready(const wire::Header& ready);
    /// By its own count.
    void allow(std::optional<wire::Time> until);
    void renew_patience();
    void sample(const std::vector<Burst>& bursts, wire::Time first, wire::Packet& packet);
    bool has_room() const;
    /// Its count of samples: the air's time, and what its oscillator has gained on that.
    wire::Time now() const { return d_shared.clock.now() + lead(); }
    wire::Time lead() const;
    /// Of a PPS from outside, which falls on the air's whole seconds.
    wire::Time outside_pps_phase() const;
    wire::Time max_delay() const;
    /// How far a waiting clock moves before this host must have answered.
    wire::Time step() const;

    Shared& d_shared;
    NodeId d_id;
    std::size_t d_send_capacity;
    std::size_t d_receive_capacity;
    bool d_has_pps;
    bool d_follows_outside_pps = false;
    wire::Time d_own_pps_phase;
    wire::Time d_host_error;
    Socket d_control;
    Socket d_receive_port;
    Socket d_transmit_port;
    Timekeeper d_time;
    Tuning d_rx;
    Tuning d_tx;
    ReceiveQueue d_received;
    TransmitQueue d_sending;
    std::optional<wire::Time> d_allowed; ///< in the air's time
    Wall::time_point d_patient_until;
};

} // namespace gr::epicast
