// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scenario/settings.h"
#include "virtual_usrp/virtual_radio.h"

#include <memory>
#include <set>

namespace gr::epicast
{

/// The air that the virtual USRPs of several processes share. It has a position for each
/// node of the scenario and a last one for the jammer, and needs no thread of its own.
class VirtualAir
{
public:
    /// Throws input_error for a name that is unfit, and device_error if it is in use.
    VirtualAir(const Settings& settings, const std::string& name, const Pacing& pacing);

    /// Serves the hosts and moves the clock for this long in real time.
    void run_for(double seconds);
    /// The clock no longer waits for this position to be opened.
    void do_without(std::size_t position);

    /// What opens a radio on this air, as UHD device arguments.
    std::string device_arguments() const;
    std::string serial(std::size_t position) const;
    /// In whole seconds of Unix time.
    std::uint64_t epoch() const;
    double elapsed_seconds() const;
    /// Of one channel, as `calibrate` would find it at the scenario's gain.
    double noise_floor_db() const
    {
        return to_db(d_shared.channel_model.settings().noise_power());
    }
    std::map<NodeId, double> take_timing_errors_us()
    {
        return d_shared.timing.take_errors_us();
    }

    /// By position.
    const std::vector<RadioCounts>& counts() const { return d_counts; }

private:
    void serve();
    void greet(Socket socket, const wire::Packet& request);
    std::size_t free_position(const std::string& serial) const;
    /// Nothing while the clock is held.
    std::optional<wire::Time> next_time() const;
    void advance(wire::Time time);
    void wait(Wall::time_point deadline) const;

    std::string d_name;
    VirtualRadio::Shared d_shared;
    Socket d_listener;
    std::vector<Socket> d_callers;
    std::vector<RadioCounts> d_counts;
    std::vector<std::unique_ptr<VirtualRadio>> d_radios;
    std::set<std::size_t> d_accounted_for;
};

} // namespace gr::epicast
