// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "protocol/event.h"
#include "protocol/settings.h"

#include <string>

namespace gr::epicast
{

/// Whether so many listens, with no silence among them, are too many for a working
/// network.
bool never_hears_silence(const ProtocolSettings& protocol,
                         std::uint64_t listens,
                         std::uint64_t silence,
                         std::uint64_t noise);

/// Tells when a node in loopback cannot halt on what it hears, and no jammer's
/// budget will end it.
class NoiseWatch
{
public:
    /// `protocol` must outlive it.
    explicit NoiseWatch(const ProtocolSettings& protocol) : d_protocol(&protocol) {}

    /// A jammer with a budget was at work in this slot, which explains the noise up to
    /// it.
    void excuse(Slot slot);
    /// Takes the node's events in order, and returns a warning at most once.
    std::string note(const Event& event);

private:
    const ProtocolSettings* d_protocol;
    Slot d_counted_from = 0;
    std::uint64_t d_listens = 0;
    std::uint64_t d_silence = 0;
    std::uint64_t d_noise = 0;
    std::uint64_t d_messages = 0;
    bool d_has_warned = false;
};

} // namespace gr::epicast
