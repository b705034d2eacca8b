// SPDX-License-Identifier: GPL-3.0-or-later
#include "protocol/held_fragments.h"

#include <algorithm>

namespace gr::epicast
{

void HeldFragments::add(std::uint8_t number, Slot usable_from)
{
    if (std::none_of(d_held.begin(), d_held.end(),
                     [&](const Held& held) { return held.number == number; }))
        d_held.push_back({number, usable_from});
}

std::uint8_t HeldFragments::draw_any() { return d_stream() % coded_fragments; }

std::optional<std::uint8_t> HeldFragments::relay(Slot slot)
{
    Held* chosen = nullptr;
    for (Held& held : d_held)
        if (held.usable_from <= slot &&
            (chosen == nullptr || held.sends <= chosen->sends))
            chosen = &held;
    if (chosen == nullptr)
        return std::nullopt;
    ++chosen->sends;
    return chosen->number;
}

} // namespace gr::epicast
