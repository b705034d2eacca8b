// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/wire.h"

#include <chrono>
#include <optional>
#include <utility>

namespace gr::epicast
{

using Wall = std::chrono::steady_clock;

Wall::time_point seconds_from_now(double seconds);

/// The machine's clock as Unix time, in samples at `rate`.
wire::Time machine_time(std::int64_t rate);

/// One end of a local connection that carries whole packets. Its address is abstract and
/// its peers are the same user's, so it leaves no file and is out of the network's reach.
class Socket
{
public:
    Socket() = default;
    Socket(Socket&& other) noexcept : d_fd(std::exchange(other.d_fd, -1)) {}
    Socket& operator=(Socket&& other) noexcept;
    ~Socket();

    /// These three give a closed socket if the name is taken, nobody listens, or nobody
    /// waits to be accepted.
    static Socket listen(const std::string& air);
    static Socket connect(const std::string& air);
    Socket accept() const;

    explicit operator bool() const { return d_fd >= 0; }
    int descriptor() const { return d_fd; }

    /// False if there is no room by the deadline, or the peer has gone.
    bool send(const wire::Packet& packet, Wall::time_point deadline = {}) const;
    /// Nothing if no packet comes by the deadline, or the peer has gone.
    std::optional<wire::Packet> receive(Wall::time_point deadline = {}) const;
    bool peer_has_gone() const;

    /// Keeps the kernel from holding more than about so many full packets that were sent.
    void limit_buffer() const;
    static constexpr std::size_t packets_held = 4;

private:
    explicit Socket(int fd) : d_fd(fd) {}
    bool wait_for(short events, Wall::time_point deadline) const;

    int d_fd = -1;
};

/// The time left, for ppoll().
timespec time_until(Wall::time_point deadline);

} // namespace gr::epicast
