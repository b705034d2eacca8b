// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slot_history.h"

#include <algorithm>

namespace gr::epicast
{

SlotHistory::SlotHistory(std::size_t slot_samples, std::size_t depth)
    : d_slot_samples(static_cast<std::int64_t>(slot_samples)), d_whole(depth)
{
}

bool SlotHistory::seek(SampleIndex position)
{
    if (position == d_position)
        return false;
    d_filling.clear();
    d_position = position;
    return true;
}

std::size_t SlotHistory::append(const gr_complex* samples, std::size_t count)
{
    const std::int64_t slot = now();
    const std::int64_t left = (slot + 1) * d_slot_samples - d_position;
    const std::int64_t taken = std::min(left, static_cast<std::int64_t>(count));
    d_filling.insert(d_filling.end(), samples, samples + taken);
    d_position += taken;

    if (taken == left) {
        if (slot >= 0 && static_cast<std::int64_t>(d_filling.size()) == d_slot_samples) {
            d_whole[d_oldest].slot = slot;
            d_whole[d_oldest].samples.swap(d_filling);
            d_oldest = (d_oldest + 1) % d_whole.size();
        }
        d_filling.clear();
    }
    return taken;
}

std::int64_t SlotHistory::now() const { return floor_div(d_position, d_slot_samples); }

const Samples* SlotHistory::find(std::int64_t slot) const
{
    const auto entry = std::find_if(d_whole.begin(), d_whole.end(),
                                    [&](const Entry& kept) { return kept.slot == slot; });
    return slot < 0 || entry == d_whole.end() ? nullptr : &entry->samples;
}

} // namespace gr::epicast
