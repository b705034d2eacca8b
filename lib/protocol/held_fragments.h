// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/types.h"
#include "protocol/random_stream.h"

#include <optional>
#include <vector>

namespace gr::epicast
{

/// What a frame carries of a long message.
struct Fragment {
    std::uint8_t number = 0;
    unsigned needed = 1; ///< k
};

/// Which fragments of a long message a node holds, and which it sends.
class HeldFragments
{
public:
    explicit HeldFragments(const RandomStream& stream) : d_stream(stream) {}

    /// It may be relayed from slot `usable_from` on; those rise from call to call.
    void add(std::uint8_t number, Slot usable_from);
    std::size_t count() const { return d_held.size(); }

    /// For a node that has the message: any of the coded fragments, each as likely.
    std::uint8_t draw_any();
    /// For one that lacks it: the one that it has sent least often, and of those the
    /// newest, as the others most likely lack that one too.
    std::optional<std::uint8_t> relay(Slot slot);

private:
    struct Held {
        std::uint8_t number;
        Slot usable_from;
        std::uint64_t sends = 0;
    };

    RandomStream d_stream;
    std::vector<Held> d_held;
};

} // namespace gr::epicast
