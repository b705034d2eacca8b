// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/socket.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

namespace gr::epicast
{

namespace
{

constexpr std::int64_t nanoseconds_per_second = 1'000'000'000;

struct Address {
    sockaddr_un name{AF_UNIX, {}};
    socklen_t size = offsetof(sockaddr_un, sun_path) + 1;

    explicit Address(const std::string& air)
    {
        const auto path = "epicast-air/" + std::to_string(geteuid()) + "/" + air;
        size += path.copy(name.sun_path + 1, sizeof name.sun_path - 1);
    }
    const sockaddr* get() const { return reinterpret_cast<const sockaddr*>(&name); }
};

int new_descriptor()
{
    const int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd < 0)
        throw std::system_error(errno, std::generic_category(), "cannot open a socket");
    return fd;
}

/// An abstract address has no file permissions, so both ends check who the other is.
bool same_user(int fd)
{
    ucred peer{};
    socklen_t size = sizeof peer;
    return getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
           peer.uid == geteuid();
}

} // namespace

Wall::time_point seconds_from_now(double seconds)
{
    const std::chrono::duration<double> wait(std::min(seconds, 1e6));
    return Wall::now() + std::chrono::duration_cast<Wall::duration>(wait);
}

wire::Time machine_time(std::int64_t rate)
{
    timespec now{};
    clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec * rate + now.tv_nsec * rate / nanoseconds_per_second;
}

timespec time_until(Wall::time_point deadline)
{
    const auto left = std::max<std::int64_t>(
        std::chrono::nanoseconds(deadline - Wall::now()).count(), 0);
    return {left / nanoseconds_per_second, left % nanoseconds_per_second};
}

Socket& Socket::operator=(Socket&& other) noexcept
{
    std::swap(d_fd, other.d_fd);
    return *this;
}

Socket::~Socket()
{
    if (d_fd >= 0)
        close(d_fd);
}

Socket Socket::listen(const std::string& air)
{
    Socket socket(new_descriptor());
    const Address address(air);
    const bool listening = bind(socket.d_fd, address.get(), address.size) == 0 &&
                           ::listen(socket.d_fd, SOMAXCONN) == 0;
    return listening ? std::move(socket) : Socket();
}

Socket Socket::connect(const std::string& air)
{
    Socket socket(new_descriptor());
    const Address address(air);
    const bool connected = ::connect(socket.d_fd, address.get(), address.size) == 0 &&
                           same_user(socket.d_fd);
    return connected ? std::move(socket) : Socket();
}

Socket Socket::accept() const
{
    Socket socket(accept4(d_fd, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
    return socket && same_user(socket.d_fd) ? std::move(socket) : Socket();
}

bool Socket::wait_for(short events, Wall::time_point deadline) const
{
    if (Wall::now() >= deadline)
        return false;
    pollfd watched{d_fd, events, 0};
    const timespec left = time_until(deadline);
    return ppoll(&watched, 1, &left, nullptr) != 0;
}

void Socket::limit_buffer() const
{
    // Linux doubles what is asked for.
    const int bytes = packets_held * wire::packet_samples * sizeof(gr_complex) / 2;
    setsockopt(d_fd, SOL_SOCKET, SO_SNDBUF, &bytes, sizeof bytes);
}

bool Socket::peer_has_gone() const
{
    pollfd watched{d_fd, 0, 0};
    return poll(&watched, 1, 0) > 0;
}

bool Socket::send(const wire::Packet& packet, Wall::time_point deadline) const
{
    const auto part = [](const void* data, std::size_t size) {
        return iovec{const_cast<void*>(data), size};
    };
    std::array parts{
        part(&packet.header, sizeof packet.header),
        part(packet.samples.data(), packet.samples.size() * sizeof(gr_complex)),
        part(packet.text.data(), packet.text.size())};
    msghdr message{};
    message.msg_iov = parts.data();
    message.msg_iovlen = parts.size();
    while (sendmsg(d_fd, &message, MSG_NOSIGNAL) < 0)
        if (errno != EAGAIN || !wait_for(POLLOUT, deadline))
            return false;
    return true;
}

std::optional<wire::Packet> Socket::receive(Wall::time_point deadline) const
{
    wire::Packet packet;
    thread_local std::array<gr_complex, wire::packet_samples> body;
    std::array parts{iovec{&packet.header, sizeof packet.header},
                     iovec{body.data(), sizeof body}};
    ssize_t size = 0;
    while ((size = readv(d_fd, parts.data(), parts.size())) < 0)
        if (errno != EAGAIN || !wait_for(POLLIN, deadline))
            return {};
    if (static_cast<std::size_t>(size) < sizeof packet.header)
        return {};

    const std::size_t bytes = size - sizeof packet.header;
    if (packet.header.kind == wire::Kind::samples)
        packet.samples.assign(body.begin(), body.begin() + bytes / sizeof(gr_complex));
    else
        packet.text.assign(reinterpret_cast<const char*>(body.data()), bytes);
    return packet;
}

} // namespace gr::epicast
