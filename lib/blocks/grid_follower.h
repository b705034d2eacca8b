// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/slot_history.h"
#include "timing/time_search.h"

namespace gr::epicast
{

/// Cuts a radio's stream into the slots of network time.
///
/// The grid slides against the stream by a few samples a second. Those are dropped or
/// padded at the start of a slot, in its guard, so that no slot is lost.
class GridFollower
{
public:
    /// `settings` and `clock` must outlive it.
    GridFollower(const Settings& settings, NetworkClock& clock);

    /// As SlotHistory's seek() and append(), for samples from the radio's `first`. Before
    /// the first lock it only searches them. Throws as TimeSearch does.
    std::size_t append(const gr_complex* samples,
                       std::size_t count,
                       SampleIndex first,
                       SlotHistory& history);
    /// Whether the history has a time.
    bool has_begun() const { return d_has_begun; }
    /// The offset at which a slot of the history was cut.
    SampleIndex offset_of(Slot slot) const { return d_offsets[slot % d_offsets.size()]; }

private:
    std::size_t cut(const gr_complex* samples,
                    std::size_t count,
                    SampleIndex first,
                    SlotHistory& history);

    NetworkClock& d_clock;
    TimeSearch d_search;
    std::size_t d_slot_samples;
    Samples d_padding; ///< as long as the greatest slip
    bool d_has_begun = false;
    SampleIndex d_next = 0;
    SampleIndex d_offset = 0;
    std::vector<SampleIndex> d_offsets;
};

} // namespace gr::epicast
